package project

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/internal/spelling"
)

// maxConfigSize bounds the decoder, whose time is quadratic in the keys of a table.
const maxConfigSize = 256 << 10

// parseConfig reads heitml.toml. Despite errors the Config is usable: it has
// every setting that was valid.
func parseConfig(path string, text *source.Mapper) (*Config, []*ConfigError) {
	config := defaultConfig()
	config.file = path
	if len(text.Text()) > maxConfigSize {
		return config, []*ConfigError{config.ErrorAt("larger than 256 KiB, the limit for " + ConfigName)}
	}
	data := withoutBareCR(text.Text())
	var values map[string]any
	if err := toml.Unmarshal(data, &values); err != nil {
		return config, []*ConfigError{tomlError(path, text, err)}
	}
	config.places = keyPlaces(data, text)
	var errs []*ConfigError
	top := &table{config: config, errs: &errs, values: values}
	top.visit(config.read)
	slices.SortStableFunc(errs, func(a, b *ConfigError) int { return a.Start - b.Start })
	return config, errs
}

// withoutBareCR turns the one line end that TOML refuses into LF, moving no offset.
func withoutBareCR(text string) []byte {
	data := []byte(text)
	for i, b := range data {
		if b == '\r' && !strings.HasPrefix(text[i+1:], "\n") {
			data[i] = '\n'
		}
	}
	return data
}

func tomlError(path string, text *source.Mapper, err error) *ConfigError {
	offset := 0
	if decodeErr, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, column := decodeErr.Position()
		offset = text.Offset(source.Position{Line: line - 1, Column: column - 1}, source.Bytes)
	}
	position := text.Position(offset, source.Chars)
	_, end := text.LineSpan(position.Line)
	return &ConfigError{path, offset, end, position, "invalid TOML: " + strings.TrimPrefix(err.Error(), "toml: ")}
}

// maxKeyDepth bounds the nesting of tables, whose cost would be quadratic.
const maxKeyDepth = 16

// keyPlaces finds where each key of a valid document is first written.
func keyPlaces(data []byte, text *source.Mapper) map[string]place {
	places := map[string]place{}
	var record func(key []string, node *unstable.Node) []string
	record = func(key []string, node *unstable.Node) []string {
		for parts := node.Key(); parts.Next() && len(key) <= maxKeyDepth; {
			part := parts.Node()
			key = append(slices.Clip(key), string(part.Data))
			if _, seen := places[joinKey(key)]; !seen {
				start := int(part.Raw.Offset)
				places[joinKey(key)] = place{start, start + int(part.Raw.Length), text.Position(start, source.Chars)}
			}
		}
		if node.Kind == unstable.KeyValue && node.Value().Kind == unstable.InlineTable {
			for entries := node.Value().Children(); entries.Next(); {
				record(key, entries.Node())
			}
		}
		return key
	}
	var parser unstable.Parser
	var heading []string
	for parser.Reset(data); parser.NextExpression(); {
		if node := parser.Expression(); node.Kind == unstable.KeyValue {
			record(heading, node)
		} else {
			heading = record(nil, node)
		}
	}
	return places
}

// A table is a TOML table being read. It notes the keys it is asked for, to
// report the others afterwards.
type table struct {
	config *Config
	errs   *[]*ConfigError
	path   []string
	values map[string]any
	known  map[string]bool
	failed bool
}

// topKeys are the plain keys of the top level. Written after a heading, they
// silently belong to that heading's table: a common slip.
var topKeys = []string{"version", "include", "include-all", "secure", "ignore", "default-database"}

func (t *table) visit(read func(*table)) {
	t.known = map[string]bool{}
	read(t)
	for _, key := range t.keys() {
		if !t.known[key] {
			t.failUnknown(key)
		}
	}
}

func (t *table) failUnknown(key string) {
	known := slices.Sorted(maps.Keys(t.known))
	known = slices.DeleteFunc(known, func(key string) bool { return key == "password" })
	hint := suggestion(key, known)
	if slices.Contains(topKeys, key) {
		hint = "; it belongs at the top of the file, before any [heading]"
	}
	t.fail(key, "unknown key %q%s", t.name(key), cmp.Or(hint, "; the keys here are "+strings.Join(known, ", ")))
}

func suggestion(name string, known []string) string {
	if near, ok := spelling.Nearest(name, slices.Values(known)); ok {
		return fmt.Sprintf("; did you mean %q?", near)
	}
	return ""
}

func (t *table) key(last string) []string { return append(slices.Clip(t.path), last) }
func (t *table) name(last string) string  { return strings.Join(t.key(last), ".") }

func (t *table) fail(key, format string, args ...any) {
	t.failed = true
	*t.errs = append(*t.errs, t.config.ErrorAt(fmt.Sprintf(format, args...), t.key(key)...))
}

// keys returns the table's keys in the order they are written.
func (t *table) keys() []string {
	return slices.SortedFunc(maps.Keys(t.values), func(a, b string) int {
		return t.config.placeOf(t.key(a)).start - t.config.placeOf(t.key(b)).start
	})
}

func (t *table) knowAll() {
	for key := range t.values {
		t.known[key] = true
	}
}

// value returns the value of a key, or nil.
func (t *table) value(key string) any {
	t.known[key] = true
	return t.values[key]
}

// get returns the value of a key if it is there and has the right type.
func get[T string | bool | int64 | map[string]any](t *table, key string) (T, bool) {
	value, ok := t.value(key).(T)
	if !ok && t.value(key) != nil {
		t.fail(key, "%s must be %s", t.name(key), typeName(value))
	}
	return value, ok
}

func typeName(value any) string {
	switch value.(type) {
	case string:
		return "a string in quotes"
	case bool:
		return "true or false"
	case int64:
		return "a whole number"
	}
	return "a table, written under a [heading]"
}

func (t *table) within(key string, read func(*table)) {
	if values, ok := get[map[string]any](t, key); ok && len(t.path) == maxKeyDepth {
		t.fail(key, "tables are nested more than %d deep", maxKeyDepth)
	} else if ok {
		(&table{config: t.config, errs: t.errs, path: t.key(key), values: values}).visit(read)
	}
}

// strings reads a list of strings, or one string as a list of one.
func (t *table) strings(key string) (list []string) {
	items, isList := t.value(key).([]any)
	if !isList && t.value(key) != nil {
		items = []any{t.value(key)}
	}
	for _, item := range items {
		text, ok := item.(string)
		if !ok {
			t.fail(key, `%s must be a list of strings, such as ["a", "b"]`, t.name(key))
			return nil
		}
		list = append(list, text)
	}
	return list
}

// choice reads one of the given words, or returns "".
func (t *table) choice(key string, words ...string) string {
	if t.value(key) == nil {
		return ""
	}
	word, _ := t.value(key).(string)
	if slices.Contains(words, word) {
		return word
	}
	if slices.Contains(topKeys, key) {
		t.failUnknown(key)
		return ""
	}
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = strconv.Quote(word)
	}
	last := len(quoted) - 1
	t.fail(key, "%s must be %s or %s", t.name(key), strings.Join(quoted[:last], ", "), quoted[last])
	return ""
}
