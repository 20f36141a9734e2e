package host_test

import (
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/testing/hosttest"
	"github.com/heitml-tools/heitml/interp"
)

func TestParseQuery(t *testing.T) {
	got := host.ParseQuery(project.Open(t.TempDir()), "b=1&a=x+y%3F&&flag&=nameless&b=100%&c=%zz%4&old=K%E4se%80&new=K%C3%A4se;=")
	want := []interp.Field{
		{Name: "b", Value: "1"}, {Name: "a", Value: "x y?"}, {Name: "flag"}, {Name: "b", Value: "100%"},
		{Name: "c", Value: "%zz%4"}, {Name: "old", Value: "Käse€"}, {Name: "new", Value: "Käse;="},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestParseQueryUndoesEscaping(t *testing.T) {
	snap := project.Open(t.TempDir())
	for seed := range 200 {
		want := interp.Field{Name: rapid.StringN(1, -1, -1).Example(seed), Value: rapid.String().Example(-seed)}
		if got := host.ParseQuery(snap, url.QueryEscape(want.Name)+"="+url.QueryEscape(want.Value)); len(got) != 1 || got[0] != want {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func post(t *testing.T, contentType string, body io.Reader) *http.Request {
	r := httptest.NewRequestWithContext(t.Context(), http.MethodPost, "http://localhost:8080/sub/page.hei?a=query&q=1", body)
	r.Header.Set("Content-Type", contentType)
	return r
}

func serve(t *testing.T, r *http.Request, page string) hosttest.Answer {
	t.Helper()
	s := hosttest.New(t, host.Options{}, hosttest.Files{"sub/page.hei": page})
	req, err := host.ReadRequest(s.Snapshot, r, s.Path("sub/page.hei"))
	hosttest.Check(t, err)
	return s.Serve(req)
}

func TestPostedForm(t *testing.T) {
	r := post(t, "application/x-www-form-urlencoded; charset=UTF-8", strings.NewReader("a=body&u.id=3&c.=red&c.=blue"))
	serve(t, r, `<? ff.a> <? ff.q> <? ff.u.id> <? ff.c[1]>`).Prints("body 1 3 blue")
}

const multipartBody = "--B\r\nContent-Disposition: form-data; name=\"u.note\"\r\n\r\nK\xe4se\r\n" +
	"--B\r\nContent-Disposition: form-data; name=\"f\"; filename=\"C:\\My Files\\a.png\"\r\nContent-Type: image/png\r\n" +
	"Content-Range: bytes 0-2/9\r\n\r\n\x00\xff!\r\n" +
	"--B\r\nContent-Disposition: form-data; name=\"none\"; filename=\"\"\r\n\r\n\r\n--B--\r\n"

func TestUpload(t *testing.T) {
	r := post(t, "multipart/form-data; boundary=B", strings.NewReader(multipartBody))
	serve(t, r, `<? ff.u.note> <? ff.f.filename> <? ff.f["Content-Type"]> <? ff.f["Content-Range"].entity_length> `+
		`<? ff.f.contents "A"> <? isempty(ff.none.filename)>`).Prints("Käse a.png image/png 9 \x00\xff! true")
}

func TestServerVariables(t *testing.T) {
	r := post(t, "", nil)
	r.Header.Set("User-Agent", "Mosaic")
	r.SetBasicAuth("unchecked", "claim")
	serve(t, r, `<? SrvIP> <? SrvUserAgent> <? Srv_Server_Name>:<? Srv_Server_Port><? SrvLocalUrl> <? SrvUser == null>`).
		Prints("192.0.2.1 Mosaic localhost:8080/sub/page.hei true")
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestBadBodies(t *testing.T) {
	if _, err := host.ReadRequest(project.Open(t.TempDir()), post(t, "application/x-www-form-urlencoded", endless{}), ""); !errors.Is(err, host.ErrTooLarge) {
		t.Errorf("an endless body gives %v", err)
	}
	for _, body := range []string{"no parts", strings.TrimSuffix(multipartBody, "\r\n--B--\r\n") + "cut sh"} {
		if _, err := host.ReadRequest(project.Open(t.TempDir()), post(t, "multipart/form-data; boundary=B", strings.NewReader(body)), ""); err == nil {
			t.Errorf("%q is accepted", body)
		}
	}
}

func TestFieldsAreReadInTheSitesEncoding(t *testing.T) {
	for label, query := range map[string]string{"shift_jis": "q=%95%5C", "gbk": "q=%B1%ED", "iso-2022-jp": "q=%1B%24BI%3D%1B%28B", "big5": "q=%E8%A1%A8"} {
		s := hosttest.New(t, host.Options{}, hosttest.Files{"layout.hei": "<meta charset=" + label + ">"})
		s.Page("<? ff.q>", query).Prints("表")
	}
}
