package sqldump

// This file tells the dialect of a script that has no header.

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// A clue is a run of tokens that points to a dialect.
type clue struct {
	// run is in lower case. ";" also stands for the script's start, "N" for any
	// name and "S" for any string.
	run     []string
	dialect sqltext.Dialect
	weight  weight
}

type weight int

const (
	hint    weight = iota // a dialect's own, yet SQLite accepts it
	refusal               // SQLite refuses it, and both servers accept it
	proof                 // one dialect alone accepts it
)

// clues has the clues by the last token of their run.
var clues = sync.OnceValue(func() map[string][]clue {
	all := map[string][]clue{}
	add := func(d sqltext.Dialect, w weight, runs string) {
		for text := range strings.SplitSeq(runs, "|") {
			run := strings.Fields(text)
			all[run[len(run)-1]] = append(all[run[len(run)-1]], clue{run, d, w})
		}
	}
	add(sqltext.SQLite, proof, "; pragma|key autoincrement|without rowid|; insert or|create virtual")
	add(sqltext.MySQL, proof, `#|) engine|) type = N ;|) default charset|) charset|) default character|) auto_increment|
		null auto_increment|key auto_increment|) unsigned|) zerofill|enum ( S|set ( S|; set names|; use|; lock tables|
		; delimiter|; insert ignore|; set sql_mode|; set foreign_key_checks|; set @|, key N ( N|, index N ( N|, key ( N|
		, index ( N|, fulltext key|, unique key|, unique N (|null comment S|) comment|on update current_timestamp|
		) character set|; insert into N set|table N modify|table N change`)
	add(sqltext.Postgres, proof, `from stdin|: :|; create sequence|nextval ( S|setval ( S|; set client_encoding|
		; set search_path|; set standard_conforming_strings|; \|alter table only|N owner to|; create extension|
		; create type|; create domain|; comment on|as identity|as $$|table public .|with oids|without oids|) inherits`)
	add(sqltext.MySQL, hint, "auto_increment|unsigned|N mediumtext|N longtext|N tinytext|N tinyint|N datetime")
	add(sqltext.Postgres, hint, "N serial|N bigserial|N smallserial|N bytea|N timestamptz|time zone|character varying")
	add(sqltext.SQLite, refusal, `default now (|, now (|add constraint|add primary|add foreign|; create database|
		; drop database|; create schema|; set|; grant|; truncate|; start transaction|table N cascade|exists N cascade|
		create or replace|alter column|, default ,|( default ,`)
	return all
})

// longestClue is the most tokens that a clue has.
const longestClue = 5

// dialectShown reads head as SQLite would, up to the first proof.
func dialectShown(head string) (d sqltext.Dialect, shown bool) {
	hinted, refused, quotesNames := sqltext.SQLite, false, false
	recent := []sqltext.Token{{Kind: sqltext.Mark, Text: ";"}}
	s := sqltext.Scanner{Text: head}
	for t := s.Next(); t.Kind != sqltext.End; t = s.Next() {
		if escapesQuote(t, head) && hinted != sqltext.Postgres {
			return sqltext.MySQL, true
		}
		if t.Text[0] == '`' && hinted == sqltext.SQLite {
			hinted = sqltext.MySQL
		}
		quotesNames = quotesNames || t.Text[0] == '"' && recent[len(recent)-1].Is("table")
		recent = append(recent[max(0, len(recent)+1-longestClue):], t)
		for _, c := range clues()[lastOfRun(t)] {
			switch {
			case !c.ends(recent):
			case c.weight == proof:
				return c.dialect, true
			case c.weight == refusal:
				refused = true
			case hinted != sqltext.Postgres: // whose hints are the surer ones
				hinted = c.dialect
			}
		}
	}
	if !refused {
		return sqltext.SQLite, false
	}
	if hinted == sqltext.SQLite && quotesNames {
		return sqltext.Postgres, true
	}
	return hinted, hinted != sqltext.SQLite
}

// escapesQuote tells whether t, as SQLite reads it, is the first half of 'O\'Brien'.
func escapesQuote(t sqltext.Token, text string) bool {
	if t.Kind != sqltext.String || !strings.HasSuffix(t.Text, `\'`) || t.End() == len(text) {
		return false
	}
	isEString := t.Start > 0 && text[t.Start-1]|0x20 == 'e'
	return !isEString && unicode.IsLetter(rune(text[t.End()]))
}

func lastOfRun(t sqltext.Token) string {
	switch t.Kind {
	case sqltext.String:
		return "S"
	case sqltext.Word, sqltext.QuotedName:
		if word := strings.ToLower(t.Text); clues()[word] != nil {
			return word
		}
		return "N"
	}
	return t.Text
}

func (c clue) ends(tokens []sqltext.Token) bool {
	if len(tokens) < len(c.run) {
		return false
	}
	return slices.EqualFunc(c.run, tokens[len(tokens)-len(c.run):], func(want string, t sqltext.Token) bool {
		switch want {
		case "N":
			return t.Kind == sqltext.Word || t.Kind == sqltext.QuotedName
		case "S":
			return t.Kind == sqltext.String
		}
		return t.Is(want)
	})
}
