package database

import (
	"context"
	"fmt"
)

// Even in a read-only transaction a superuser can read and write the server's
// files, and a query can undo SET ROLE. It cannot do so inside a SECURITY
// DEFINER function. So a superuser's queries run in a temporary one, owned by a
// role that can only read tables, and rolled back with the transaction.
const demotionSQL = `
create function pg_temp.heitml_open(query text) returns refcursor language plpgsql security definer as $$
declare result refcursor;
begin
  open result no scroll for execute query;
  return result;
end $$;
create function pg_temp.heitml_fetch(result refcursor, wanted int) returns setof text language plpgsql security definer as $$
declare next record;
begin
  for i in 1..wanted loop
    fetch result into next;
    exit when not found;
    return next next::text;
  end loop;
end $$;
alter function pg_temp.heitml_open owner to pg_read_all_data;
alter function pg_temp.heitml_fetch owner to pg_read_all_data;
`

// fetchDemoted is fetch with the rights of pg_read_all_data.
func (c *postgresConn) fetchDemoted(ctx context.Context, sql string, yield func([][]byte) bool) error {
	var cursor string
	err := c.fetch(ctx, "select pg_temp.heitml_open("+Postgres.Quote(sql)+")", func(row [][]byte) bool {
		cursor = Postgres.Quote(string(row[0]))
		return true
	})
	next := fmt.Sprintf("select pg_temp.heitml_fetch(%s, %d)", cursor, postgresBatch)
	for wanted, count := true, postgresBatch; err == nil && wanted && count == postgresBatch; {
		count = 0
		err = c.fetch(ctx, next, func(row [][]byte) bool {
			count++
			wanted = yield(splitRecord(row[0]))
			return wanted
		})
	}
	return err
}

// splitRecord reads the text of a row, such as (1,,"a ""b"""). NULL gives nil.
func splitRecord(record []byte) (fields [][]byte) {
	var field []byte
	quoted := false
	for i := 1; i < len(record)-1; i++ {
		switch b := record[i]; {
		case b == '\\', b == '"' && quoted && record[i+1] == '"':
			i++
			field = append(field, record[i])
		case b == '"':
			quoted = !quoted
			if field == nil {
				field = []byte{}
			}
		case b == ',' && !quoted:
			fields, field = append(fields, field), nil
		default:
			field = append(field, b)
		}
	}
	return append(fields, field)
}
