package lsp

import (
	"context"

	"go.lsp.dev/protocol"

	"github.com/heitml-tools/heitml/internal/ide/structure"
)

// The bits of the modifiers, in the order of the legend.
const (
	modifierDeclaration = 1 << iota
	modifierDefaultLibrary
)

// tokenLegend uses only standard names, so that every theme has a colour for them.
func tokenLegend() protocol.SemanticTokensLegend {
	return protocol.SemanticTokensLegend{
		TokenTypes: []string{
			structure.Tag: "macro", structure.Keyword: "keyword", structure.Function: "function", structure.Method: "method",
			structure.Class: "class", structure.Parameter: "parameter", structure.Variable: "variable",
			structure.Field: "property", structure.Comment: "comment", structure.Number: "number",
		},
		TokenModifiers: []string{"declaration", "defaultLibrary"},
	}
}

func allTokens(_ context.Context, v *view, _ *protocol.SemanticTokensParams) (any, error) {
	return v.tokens(structure.Span{End: len(v.mapper.Text())}), nil
}

func tokensInRange(_ context.Context, v *view, params *protocol.SemanticTokensRangeParams) (any, error) {
	return v.tokens(structure.Span(v.span(params.Range))), nil
}

// tokens encodes each token relative to the one before it, and a line at a time.
func (v *view) tokens(within structure.Span) *protocol.SemanticTokens {
	tree, page := v.site.TreeOf(v.name)
	tokens := structure.Tokens(tree, page, within)
	data := make([]uint32, 0, 5*len(tokens))
	var previous protocol.Position
	for _, token := range tokens {
		for start := token.Start; start < token.End; {
			at := v.position(start)
			_, lineEnd := v.mapper.LineSpan(int(at.Line))
			end := v.position(min(token.End, lineEnd))
			if length := end.Character - at.Character; length > 0 {
				if at.Line != previous.Line {
					previous.Character = 0
				}
				data = append(data, at.Line-previous.Line, at.Character-previous.Character, length, uint32(token.Kind), modifiers(token))
				previous = at
			}
			start, _ = v.mapper.LineSpan(int(at.Line) + 1)
		}
	}
	return &protocol.SemanticTokens{Data: data}
}

func modifiers(token structure.Token) (bits uint32) {
	if token.Declares {
		bits |= modifierDeclaration
	}
	if token.BuiltIn {
		bits |= modifierDefaultLibrary
	}
	return bits
}
