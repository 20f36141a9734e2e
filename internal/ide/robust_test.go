package ide_test

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/heitml-tools/heitml/internal/ide"
	"github.com/heitml-tools/heitml/internal/project"
)

// Each of these follows the include of the sample library.
var shortPages = []string{
	`<list 'ä'><item text=ff.a.b></list>`,
	`<def f *x @p y=1 ...; p["y"](); /def>`,
	`<dbquery q>select a<dbrow><? q.a "Nv">`,
	"<if 1<len(s)\r\n><else; s.x=gl.y /if>",
	`<def c;inherit shape;area 2><mail to=`,
	`<TD a=ü b="<? 1>/x"><title></t`,
	`<\a href= c=><if 1> d></a/**/`,
	"<dbupdate>update (t.a, `b <x",
	"// heitml-ignore a,\n<x href='",
	`<include name="x"/></para><\b>/* <`,
}

func TestEveryFeatureAtEveryOffsetOfEveryPrefix(t *testing.T) {
	t.Parallel()
	const head = "<include lib.hei>"
	site := sampleSite(t)
	for _, page := range shortPages {
		forEachPrefix(t, site, "page.hei", head+page, len(head), func(q *questioner) {
			for offset := len(head); offset <= len(q.text); offset++ {
				q.askAll(offset)
			}
		})
	}
}

// The longer sample is asked at every offset of the whole text, and at the end and at random in each prefix.
func TestEveryFeatureInEveryPrefixOfTheSampleSite(t *testing.T) {
	t.Parallel()
	site := sampleSite(t)
	for name, text := range site {
		forEachPrefix(t, site, name, text, 0, func(q *questioner) {
			for offset := -1; offset <= len(q.text)+1; offset++ {
				if offset == len(q.text) || len(q.text) == len(text) || q.IntN(2*len(q.text)+1) == 0 {
					q.askAll(offset)
				}
			}
		})
	}
}

func forEachPrefix(t *testing.T, site map[string]string, name, text string, from int, ask func(*questioner)) {
	q := &questioner{TB: t, newNames: newNames, Rand: rand.New(rand.NewPCG(1, 2)), snap: open(t, site)}
	q.file = pathOf(q.snap, name)
	for end := from; end <= len(text); end++ {
		if q.text = text[:end]; utf8.ValidString(q.text) {
			q.snap = q.snap.WithBuffer(q.file, q.text)
			ask(q)
		}
	}
}

var newNames = []string{"fresh", "p", "area"}

type questioner struct {
	testing.TB
	*rand.Rand
	snap       *project.Snapshot
	file, text string
	offset     int
	selected   int // bytes before offset; random if 0
	newNames   []string
}

func (q *questioner) askAll(offset int) {
	if q.offset = offset; 0 <= offset && offset < len(q.text) && !utf8.RuneStart(q.text[offset]) {
		return
	}
	defer func() {
		if thrown := recover(); thrown != nil {
			q.Logf("at %d of %q", offset, q.text)
			panic(thrown)
		}
	}()
	for _, feature := range features {
		err := feature(q.Context(), q)
		if _, refused := errors.AsType[*ide.Refusal](err); err != nil && !refused {
			q.Fatalf("at %d of %q: %v", offset, q.text, err)
		}
	}
}

func (q *questioner) inside(file string, spans ...ide.Span) {
	for _, span := range spans {
		if span.Start < 0 || span.End < span.Start || len(textOf(q, q.snap, file)) < span.End {
			q.Fatalf("at %d of %q: %v is outside %s", q.offset, q.text, span, file)
		}
	}
}

func (q *questioner) ordered(file string, edits []ide.Edit) {
	for i, edit := range edits {
		if q.inside(file, edit.Span); i > 0 && edit.Start < edits[i-1].End {
			q.Fatalf("at %d of %q: the edits %v overlap", q.offset, q.text, edits)
		}
	}
}

type question[T any] func(context.Context, *project.Snapshot, string, int) ([]T, error)

func each[T any](ask question[T], check func(*questioner, T)) func(context.Context, *questioner) error {
	return func(ctx context.Context, q *questioner) error {
		list, err := ask(ctx, q.snap, q.file, q.offset)
		for _, item := range list {
			check(q, item)
		}
		return err
	}
}

func checkReference(q *questioner, r ide.Reference) { q.inside(r.File, r.Span) }
func checkItem(q *questioner, item ide.Item)        { q.inside(item.File, item.Span, item.Whole) }

var features = map[string]func(context.Context, *questioner) error{
	"definition": each(ide.Definition, func(q *questioner, target ide.Target) {
		q.inside(q.file, target.Origin)
		q.inside(target.File, target.Span, target.Whole)
	}),
	"references": each(ide.References, checkReference),
	"highlights": each(ide.Highlights, checkReference),
	"call items": each(ide.CallItems, checkItem),
	"type items": each(ide.TypeItems, checkItem),
	"supertypes": each(ide.Supertypes, checkItem),
	"subtypes":   each(ide.Subtypes, checkItem),
	"incoming":   each(ide.IncomingCalls, func(q *questioner, call ide.Call) { q.inside(call.Item.File, call.Sites...) }),
	"outgoing":   each(ide.OutgoingCalls, func(q *questioner, call ide.Call) { q.inside(q.file, call.Sites...) }),
	"hover": func(ctx context.Context, q *questioner) error {
		hover, err := ide.Hover(ctx, q.snap, q.file, q.offset)
		if hover != nil {
			q.inside(q.file, hover.Span)
		}
		return err
	},
	"completion": func(ctx context.Context, q *questioner) error {
		list, _, err := ide.Complete(ctx, q.snap, q.file, q.offset, ide.CompletionOptions{})
		for _, item := range list {
			q.ordered(q.file, append(item.Also, item.Edit))
			if q.offset < item.Start || item.End < q.offset || strings.ContainsAny(q.text[item.Start:item.End], "\r\n") {
				q.Fatalf("at %d of %q: %s replaces %v", q.offset, q.text, item.Label, item.Span)
			}
		}
		return err
	},
	"signature": func(ctx context.Context, q *questioner) error {
		s, err := ide.SignatureHelp(ctx, q.snap, q.file, q.offset)
		if s != nil && (s.Active >= len(s.Params) || len(s.Params) > 0 && s.Params[len(s.Params)-1].End > len(s.Label)) {
			q.Fatalf("at %d of %q: %+v", q.offset, q.text, s)
		}
		return err
	},
	"define": func(ctx context.Context, q *questioner) error {
		if stub := ide.Define(ctx, q.snap, q.file, ide.Span{Start: q.offset - 1, End: q.offset}); stub != nil {
			q.inside(q.file, stub.Span)
		}
		return ctx.Err()
	},
	"hints": func(ctx context.Context, q *questioner) error {
		hints, err := ide.InlayHints(ctx, q.snap, q.file, ide.Span{Start: q.offset - 20, End: q.offset})
		for _, hint := range hints {
			q.inside(q.file, ide.Span{Start: hint.Offset, End: hint.Offset})
		}
		return err
	},
	"prepare": func(ctx context.Context, q *questioner) error {
		span, err := ide.PrepareRename(ctx, q.snap, q.file, q.offset)
		if err == nil {
			q.inside(q.file, span)
		}
		return err
	},
	"rename": func(ctx context.Context, q *questioner) error {
		files, err := ide.Rename(ctx, q.snap, q.file, q.offset, q.newNames[q.IntN(len(q.newNames))])
		for _, file := range files {
			q.ordered(file.File, file.Edits)
		}
		return err
	},
	"extract": func(ctx context.Context, q *questioner) error {
		extraction, err := ide.Extract(ctx, q.snap, q.file, ide.Span{Start: max(q.offset-cmp.Or(q.selected, q.IntN(30)), 0), End: q.offset})
		if extraction != nil {
			q.ordered(q.file, extraction.Edits)
		}
		return err
	},
}

func TestEveryFeatureHonoursCancellation(t *testing.T) {
	q := &questioner{TB: t, newNames: newNames, Rand: rand.New(rand.NewPCG(1, 2)), snap: open(t, sampleSite(t))}
	q.file = pathOf(q.snap, "lib.hei")
	q.text = textOf(t, q.snap, q.file)
	q.offset = strings.Index(q.text, "shape")
	q.snap.Index()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for name, feature := range features {
		if err := feature(ctx, q); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
}

func TestAnUnreadableFileHasNothingToSay(t *testing.T) {
	q := &questioner{TB: t, newNames: newNames, Rand: rand.New(rand.NewPCG(1, 2)), snap: open(t, nil)}
	for name, feature := range features {
		q.file = pathOf(q.snap, "absent.hei")
		isChange := name == "prepare" || name == "rename" || name == "extract"
		if err := feature(t.Context(), q); (err != nil) != isChange {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
}
