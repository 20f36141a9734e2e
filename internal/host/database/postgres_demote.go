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
create function pg_temp.heitml_rows(query text, wanted int) returns setof text language plpgsql security definer as $$
declare
  result refcursor;
  found_row record;
begin
  open result no scroll for execute query;
  for i in 1..wanted loop
    fetch result into found_row;
    exit when not found;
    return next found_row::text;
  end loop;
  close result;
end $$;
alter function pg_temp.heitml_rows owner to pg_read_all_data;
`

// fetchDemoted is fetch with the rights of pg_read_all_data.
func (c *postgresConn) fetchDemoted(ctx context.Context, sql string, maxRows int, yield func([][]byte) bool) error {
	call := fmt.Sprintf("select pg_temp.heitml_rows(%s, %d)", quoteEscaped(sql), maxRows)
	return c.fetch(ctx, call, maxRows, func(row [][]byte) bool { return yield(splitRecord(row[0])) })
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
