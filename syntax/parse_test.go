package syntax

import (
	"strings"
	"testing"
)

func TestShapes(t *testing.T) {
	// The trees are shown from after the "|" on.
	const tag, env = "<def t ...></def>|", "<defenv e><defbody></defenv>|"
	for _, c := range []struct{ text, want string }{
		{`a<b>c`, `'a<b>c'`},
		{`<IF x><mail-to><for:each><?xml version="1.0"?>i<len(s)`, `'<IF x><mail-to><for:each><?xml version="1.0"?>i<len(s)'`},
		{`<?xml>`, `Print(? xml)`},
		{"a // <if>\nhttp://b /* <if> */c", "'a ' '\nhttp://b ' 'c'"},
		{`<\if>< \/if>`, `'<' 'if><' '/if>'`},
		{`<%a%>1%><server>b</server>`, `'a' '1%>' 'b'`},
		{"< // note\n ? 1>", `Print(? 1)`},
		{`<? 1+2*3-4>`, `Print(? Binary(1 + Binary(2 * 3) - 4))`},
		{`<? a||b&&c==d<e>`, `Print(? Binary(a || Binary(b && Binary(c == Binary(d < e)))))`},
		{`<let a=b=1,-c.d[0](2)>`, `Let(let Binary(Assignment(a = Assignment(b = 1)) , Unary(- FuncCall(Index(Field(c . d) [ 0 ]) Args(( Arg(2) ))))))`},
		{`<? len (s) "n">`, `Print(? FuncCall(len Args(( Arg(s) ))) "n")`},
		{`<? a>=<? (a>=b)>`, `Print(? a) '=' Print(? Paren(( Binary(a >= b) )))`},
		{`<? a &gt; b &amp;&amp; c &le d>`, `Print(? Binary(Binary(a &gt; b) &amp;&amp; Binary(c &le d)))`},
		{`<if a>=1; ? b>x<elsif c>y<else z=1; /if>`, `If(if Binary(a >= 1) {Print(? b) 'x'} Clause(elsif c {'y'}) Clause(else {Let(Assignment(z = 1))}) /if)`},
		{`<for i -1, 1>a<forsep>b</for>`, `For(for i Unary(- 1) , 1 {'a'} Clause(forsep {'b'}) /for)`},
		{`<dbquery>s<dbtop>t<dbrow>r</dbquery>`, `DBQuery(dbquery {'s'} Clause(dbtop {'t'}) Clause(dbrow {'r'}) /dbquery)`},
		{`<dbdatabase a><dbdatabase>b</dbdatabase>`, `DBDatabase(dbdatabase a) DBDatabase(dbdatabase {'b'} /dbdatabase)`},
		{`<include>a</include><includeonce>`, `IncludeBlock(include {'a'} /include) Include(includeonce)`},
		{`<def t a=1 *b c=2 * d **e @p ...></def>`, `Def(def t Params(Param(a = 1) Param(* b) Param(c = Binary(2 * d)) Param(** e) Param(@ p) Param(...)) {} /def)`},
		{`<def t a inherit Object></def>`, `Def(def t Params(Param(a)) {Inherit(inherit Object)} /def)`},
		{tag + `<T 1 -2, k = a/b/>`, `Call(T Args(Arg(Binary(1 - 2)) , Arg(k = Binary(a / b))) /)`},
		{tag + `<t (1,2); t (1)*2>`, `Call(t Args(( Arg(1) , Arg(2) ))) Call(t Args(Arg(Binary(Paren(( 1 )) * 2))))`},
		{tag + `<t; t.a=1; t=2>`, `Call(t) Let(Assignment(Field(t . a) = 1)) Let(Assignment(t = 2))`},
		{env + `<e>a</E><e/>`, `Call(e {'a'} /E) Call(e /)`},
		{`<def h ...; defhtml; /def>|<h data-x=a/b on w=(1)>`, `Call(h Args(Arg(data-x = a/b) Arg(on) Arg(w = Paren(( 1 )))))`},
		{`<defenv i; defautoclose></defenv>|<if a><i>1<i>2</if><i>3`, `If(if a {Call(i {'1'}) Call(i {'2'})} /if) Call(i {'3'})`},
		{`<defenv for a></defenv>|<for 1></for>`, `Call(for Args(Arg(1)) {} /for)`},
		{`<defenv c; inherit Object; def b; /def; /defenv>|<c><b></c><b>`, `Call(c {Call(b)} /c) '<b>'`},
		{`<defenv c; inherit Object; def b; /def; /defenv; defclass d; inherit c; /defclass>|<d><b></d>`, `Call(d {Call(b)} /d)`},
		{`<def Grüße></def>|<GRÜßE>`, `Call(GRÜßE)`},
	} {
		tree := parseText(strings.Replace(c.text, ">|<", ">§<", 1))
		checkInvariants(t, tree)
		got := strings.TrimSuffix(outline(tree.Root())[1:], "}")
		if _, after, found := strings.Cut(got, "'§' "); found {
			got = after
		}
		if got != c.want || len(tree.Errors()) > 0 {
			t.Errorf("%s\n got %s %v\nwant %s", c.text, got, tree.Errors(), c.want)
		}
	}
}

func TestOneMistakeGivesOneError(t *testing.T) {
	const before = "<def t ...></def><defenv e><defbody></defenv>\n"
	const after = "\n<p class=\"a\">It's <a href=\"/x\">here</a>; \"yes\".</p>\n<? sentinel>"
	for _, c := range []struct {
		text    string
		kind    ErrorKind
		at      string // the text from the error's start on
		message string
	}{
		{`<let a = (1 + >`, Malformed, `>`, `expected an expression`},
		{`<let a = (1>`, Malformed, `>`, `expected ")"`},
		{`<? a[1>`, Malformed, `>`, `expected "]"`},
		{`<? a.>`, Malformed, `>`, `name of a field`},
		{`<?`, Malformed, `?`, `expected an expression`},
		{"<? a\n<a href=x title=y>", Malformed, "a\n", `end it with ">"`},
		{`<t a=1 <!-- b -->`, Malformed, `1`, `end it with ">"`},
		{"<t\n\n  <t 1>", Malformed, "t\n", `end it with ">"`},
		{`<let a=1;`, Malformed, `;`, `end it with ">"`},
		{`<b><? a</b>`, Malformed, `a<`, `end it with ">"`},
		{`<if`, Malformed, `f`, `expected an expression`},
		{`<if a><if </if>`, Malformed, `f </if>`, `expected an expression`},
		{`<if a></if`, Malformed, `f`, `end it with ">"`},
		{`<def`, Malformed, `f`, `name of the new tag`},
		{`<? "abc>`, Malformed, `"abc`, `never closed`},
		{`<? 'abc>`, Malformed, `'abc`, `never closed`},
		{`<t a="abc b=2>`, Malformed, `"abc`, `never closed`},
		{"<let a=\"x;\n b=\"y\">", Malformed, `"x`, `never closed`},
		{`/* open`, Malformed, `/*`, `end it with "*/"`},
		{`<input accept="video/*">`, Malformed, `/*`, `&#42;`},
		{`<? a /* open>`, Malformed, `/*`, `never closed`},
		{`<if (a > 1)></if>`, Malformed, `> 1`, `"b < a"`},
		{`<if a & b></if>`, Malformed, `&`, `"&&"`},
		{`<if a+1=2></if>`, Malformed, `a+1`, `"=="`},
		{`<if a; ? b /if>`, Malformed, `/if`, `expected ";" before "/if"`},
		{`<let a=1 if a; /if>`, Malformed, `if a`, `expected ";" before "if"`},
		{`<for i 1></for>`, Malformed, `>`, `the last value`},
		{`<assign 1></assign>`, Malformed, `1`, `variable or field`},
		{`<callenv a></callenv>`, Malformed, `a>`, `call of a method`},
		{`<def while></def>`, Malformed, `while`, `built-in tag`},
		{`<def u ... a></def>`, Malformed, `...`, `last parameter`},
		{`<def u; defautoclose; /def>`, Malformed, `defautoclose`, `defenv`},
		{`<def u; ? 1; inherit Object; /def>`, Malformed, `inherit`, `first tag`},
		{`<defhtml>`, Malformed, `defhtml`, `directly after the parameters`},
		{`<def h ...; defhtml; /def><h "a">`, Malformed, `"a"`, `name=value`},
		{`<include a.hei; t>`, Malformed, `include`, `on its own`},
		{`<t; include a.hei>`, Malformed, `include`, `on its own`},
		{`<t; nosuch a b>`, UnknownTag, `nosuch`, `not a tag`},
		{`<t; /nosuch>`, UnknownTag, `nosuch`, `ends nothing`},
		{`<while a>`, UnclosedBlock, `while`, `add </while>`},
		{`<e><if a></e>`, UnclosedBlock, `if`, `add </if>`},
		{`<if a><if b><else><else></if>`, UnclosedBlock, `if b`, `add </if>`},
		{"<if a>\n  <if b>\n</if>", UnclosedBlock, `if b`, `add </if>`},
		{`<e>`, UnclosedEnvironment, `e>`, `add </e>`},
		{`<if a><e></if></e>`, UnclosedEnvironment, `e></if>`, `add </e>`},
		{`</if>`, StrayEndTag, `/if`, `no open <if>`},
		{`</e>`, StrayEndTag, `/e`, `no open <e>`},
		{`</let>`, StrayEndTag, `/let`, `takes no end tag`},
		{`<if a></while>`, StrayEndTag, `/while`, `needs </if>`},
		{`<elsif a==1>`, StrayEndTag, `elsif`, `inside <if>`},
		{`<dbquery q><dbrow><dbrow></dbquery>`, StrayEndTag, `dbrow></`, `already has`},
		{`<t></t>`, EndTagForDef, `/t`, `takes no end tag`},
		{`<def u></defenv>`, WrongDefEnd, `/defenv`, `must end with </def>`},
		{`<include b.hei>`, MissingInclude, `b.hei`, `no file b.hei`},
	} {
		tree := Parse(NewSource("page.hei", before+c.text+after), filesOf("a.hei", ""))
		checkInvariants(t, tree)
		errors := tree.Errors()
		if len(errors) != 1 || errors[0].Kind != c.kind || !strings.Contains(errors[0].Message, c.message) ||
			!strings.HasPrefix(tree.Text()[errors[0].Start:], c.at) || errors[0].Start >= len(before+c.text) {
			t.Errorf("%s: got %#v", c.text, errors)
		}
		if got := outline(tree.Root()); !strings.Contains(got, "here</a>; \"yes\".</p>\n' Print(? sentinel)") {
			t.Errorf("%s swallows what follows: %s", c.text, got)
		}
	}
}

func TestStringsMayLookLikeMistakes(t *testing.T) {
	for _, text := range []string{"<? \"<b>\n</b>\">", `<? "<a href="html>`, "<let a = b\n<c>", `<? a <mail>`} {
		if errors := parseText(text).Errors(); len(errors) > 0 {
			t.Errorf("%s: %v", text, errors)
		}
	}
}

func TestLiterals(t *testing.T) {
	operand := func(text string) Node { return parseText("<? " + text + ">").Root().Child(Print).Expr(0) }
	if got := operand(`'\\\'\"\t\n\q &amp;lt; &lt;&gt;&quot;&apos;&#x5c &nbsp;'`).StringValue(); got != "\\'\"\t\n\\q &lt; <>\"'\\ &nbsp;" {
		t.Errorf("string: %q", got)
	}
	if got := operand("2147483649").IntValue(); got != -2147483647 {
		t.Errorf("integer: %d", got)
	}
	if got := operand(".5E-1").RealValue(); got != 0.05 {
		t.Errorf("real: %g", got)
	}
	if got := operand("TRUE").Kind(); got != True {
		t.Errorf("TRUE: %v", got)
	}
}

func TestEveryPrefixParses(t *testing.T) {
	for _, text := range samples(t) {
		libraries := sampleLibraries()
		if errors := Parse(NewSource("page.hei", text), libraries).Errors(); len(errors) > 0 {
			t.Errorf("sample has errors: %#v", errors)
		}
		for end := range len(text) {
			checkInvariants(t, Parse(NewSource("page.hei", text[:end]), libraries))
		}
	}
}

func TestNestingLimits(t *testing.T) {
	for text, wantErrors := range map[string]int{
		strings.Repeat("<if a>", 1000) + strings.Repeat("</if>", 1000):            0,
		"<? " + strings.Repeat("(", 1000) + "1" + strings.Repeat(")", 1000) + ">": 0,
		"<? 1" + strings.Repeat("+1", 50_000) + ">":                               0,
		strings.Repeat("<if a>", 50_000):                                          1,
		"<? " + strings.Repeat("(", 50_000):                                       1,
		"<? " + strings.Repeat("-", 50_000):                                       1,
		"<? " + strings.Repeat("a=", 50_000):                                      1,
		"<? " + strings.Repeat("f(", 50_000):                                      1,
		"<? a" + strings.Repeat(".b", 50_000):                                     1,
	} {
		tree := parseText(text)
		checkInvariants(t, tree)
		if errors := tree.Errors(); len(errors) != wantErrors || wantErrors > 0 && !strings.Contains(errors[0].Message, "limit of 1000") {
			t.Errorf("%.20s…: %v", text, errors)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range samples(f) {
		f.Add(text)
	}
	libraries := sampleLibraries()
	f.Fuzz(func(t *testing.T, text string) { checkInvariants(t, Parse(NewSource("page.hei", text), libraries)) })
}

func BenchmarkParse(b *testing.B) {
	text := longPage(10_000)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		parseText(text)
	}
}
