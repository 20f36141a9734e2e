package lsp

import "context"

// Methods that only the test binary serves.
func init() {
	requestHandlers["test/panic"] = func(context.Context, *request, []byte) (any, error) { panic("on purpose") }
	notificationHandlers["test/panic"] = func(*server, []byte) error { panic("on purpose") }
	requestHandlers["test/wait"] = func(ctx context.Context, _ *request, _ []byte) (any, error) {
		<-ctx.Done()
		return nil, ctx.Err()
	}
	requestHandlers["test/text"] = onDocument(func(_ context.Context, v *view, _ *struct{}) (any, error) {
		return v.source.Text(), nil
	})
}

// Serves reports whether a request has a handler.
func Serves(method string) bool { return requestHandlers[method] != nil }

// PlainText is plainText.
var PlainText = plainText
