package ide

import (
	"github.com/heitml-tools/heitml/internal/link"
	"github.com/heitml-tools/heitml/syntax"
)

type inference struct{}

func (p *page) inferredClass(syntax.Node) *link.Class { return nil }

func (p *page) inferredType(syntax.Node) string { return "" }

func (p *page) inferredFields(syntax.Node) []string { return nil }
