package analysis

import (
	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/printfmt"
)

func init() {
	register(Rule{
		ID: "format-string", Severity: Warning,
		Summary: "A format of `?` that cannot be read.",
		Doc: "A format is `[separator%][context][options][conversion]`. Unlike in C, it does not start with `%`. " +
			"A second string after `?` is always a format: join texts with `+`.",
		Example: `<? 19.5 ".2z">`,
		checks:  checks{frame: checkFormats},
	})
}

func checkFormats(p *pass, frame *flow.Frame) {
	for _, format := range frame.Formats {
		if _, err := printfmt.Parse(format.StringValue()); err != nil {
			p.report(findingAt(locate(format), "%v", err))
		}
	}
}
