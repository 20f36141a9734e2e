create table teas (name text, price integer);
insert into teas values ('Assam', 4), ('Sencha', 7);
