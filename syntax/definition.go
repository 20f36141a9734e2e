package syntax

// This file reads def, defenv and defclass, and enters them in the table of tags.

// definition reads what follows the keyword.
func (p *parser) definition(h head) {
	name := p.peek()
	p.header(func() {
		p.definedName(h.name)
		p.parameters()
	})
	f := frame{keyword: h.keyword, opener: h.token, definitionDepth: p.classDepth()}
	tag := shape{hasNoBody: h.name == "defclass"}
	if name.kind == Name {
		tag.name = Fold(p.textOf(name))
		tag.nameHash = hashName(tag.name)
		f.replaced, _ = p.page.lookup(tag.name)
	}
	if h.name == "defenv" {
		tag.form = takesContent
	}
	outerClasses := p.page.classes
	if tag.hasNoBody {
		tag.class = p.openClass()
	}
	p.redefine(&f, tag)
	p.body(f)
	p.page.classes = outerClasses
}

func (p *parser) definedName(keyword string) {
	t := p.peek()
	if t.kind != Name {
		p.expected("the name of the new tag after " + keyword)
		return
	}
	p.take(Name)
	name := p.textOf(t)
	if k := keywordOf(name); k != nil && !k.canRedefine() {
		p.complain(t.start, t.end, "%q is a built-in tag and cannot be defined; choose another name", name)
	} else if reservedKind(name) != Variable {
		p.complain(t.start, t.end, "%q is a reserved word and cannot name a tag; choose another name", name)
	}
}

// redefine makes tag the meaning of the name that f defines. The name counts
// from the header on, so that a method can call itself.
func (p *parser) redefine(f *frame, tag shape) {
	f.tag = tag.sealed()
	if tag.name != "" {
		p.apply(effect{offset: p.pos - 1, tag: f.tag, depth: f.definitionDepth})
	}
}

func (p *parser) openClass() *scope {
	class := &scope{hash: 1}
	p.page.classes = append(p.page.classes, class)
	return class
}

// endDefinition seals a class, whose methods are all known only now.
func (p *parser) endDefinition() {
	if f := p.innermost(); f.tag.class != nil {
		p.redefine(f, *f.tag)
	}
}

// enclosingDefinition returns the definition whose own Block holds h, or nil.
func (p *parser) enclosingDefinition(h head) *frame {
	if len(p.frames) > 0 && p.innermost().isDefinition() {
		return p.innermost()
	}
	p.complain(h.start, h.end, "%s belongs directly after the parameters of a definition, as in <defenv name; %[1]s …", h.name)
	return nil
}

func (p *parser) modifier(h head) {
	f := p.enclosingDefinition(h)
	if f == nil {
		return
	}
	tag := *f.tag
	switch {
	case h.name == "defhtml":
		tag.form |= takesHTMLArgs
	case h.name != "defautoclose":
	case f.keyword.name == "def":
		p.complain(h.start, h.end, "defautoclose supplies end tags, but a def has none; define the tag with defenv, or remove defautoclose")
	default:
		tag.form |= closesItself
	}
	p.redefine(f, tag)
}

func (p *parser) inherit(h head) {
	var superclasses []*shape
	p.header(func() {
		superclasses = nil
		for more := true; more; more = p.accept(Comma) {
			if !p.at(Name) {
				p.expected("the name of a class, such as Object")
				return
			}
			if super, _ := p.page.lookup(p.textOf(p.peek())); super != nil {
				superclasses = append(superclasses, super)
			}
			p.take(Name)
		}
	})
	f := p.enclosingDefinition(h)
	if f == nil {
		return
	}
	if f.hasStatement {
		p.complain(h.start, h.end, "inherit must be the first tag of a definition; move it up, directly after the parameters")
	}
	tag := *f.tag
	if tag.class == nil {
		tag.class = p.openClass()
	}
	for _, super := range superclasses {
		if super.name == tag.name {
			super = f.replaced // a class may extend its own earlier definition
		}
		if super == nil || super.class == nil {
			continue
		}
		for _, method := range super.class.tags {
			tag.class.define(method)
		}
		if f.keyword.name == "defclass" && !super.hasNoBody {
			tag.form, tag.hasNoBody = super.form, false
		}
	}
	p.redefine(f, tag)
}

func (p *parser) parameters() {
	m := p.here()
	if !p.broken && !p.atHeaderEnd() && !p.atModifier() {
		m = p.begin()
		parenthesised := p.accept(LeftParen)
		for !p.broken && !p.atModifier() && p.parameter() {
			p.accept(Comma)
		}
		if parenthesised {
			p.expect(RightParen, `a parameter or ")"`)
		} else if !p.atHeaderEnd() && !p.atModifier() {
			p.expected(`a parameter, ";" or ">"`)
		}
	}
	p.finish(m, Params)
}

// atModifier reports whether a modifier follows the parameters without a ";".
func (p *parser) atModifier() bool {
	t := p.peek()
	if t.kind != Name {
		return false
	}
	k := keywordOf(p.textOf(t))
	return k != nil && (k.kind == Modifier || k.kind == Inherit && p.tokenAfter(t.end).kind == Name)
}

// parameter reads one parameter, if one comes.
func (p *parser) parameter() bool {
	t := p.peek()
	if t.kind != Name && t.kind != Star && t.kind != StarStar && t.kind != At && t.kind != Ellipsis {
		return false
	}
	m := p.begin()
	if t.kind != Name {
		p.take(t.kind)
	}
	switch name := p.peek(); {
	case t.kind == Ellipsis:
		if name.kind == Name && !p.atModifier() {
			p.fail(t.start, t.end, `"..." must be the last parameter; move it to the end`)
		}
	case name.kind != Name:
		p.expected("the parameter's name")
	case t.kind == At && reservedKind(p.textOf(name)) == This:
		p.take(This)
	default:
		p.take(Name)
		if t.kind != At && p.accept(Equals) {
			p.expr.inParameters = true
			p.argumentValue()
			p.expr.inParameters = false
		}
	}
	p.finish(m, Param)
	return true
}
