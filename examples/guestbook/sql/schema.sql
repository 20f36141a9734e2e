create table entry (
  id        integer primary key,
  name      text    not null,
  place     text    not null,
  message   text    not null,
  signed_on integer not null -- YYYYMMDD, like SrvDate
);
