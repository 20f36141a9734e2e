package htmltext

// This file lists the attributes of elements, those of old HTML among them.

import (
	"slices"
	"strings"
)

const (
	globalAttributes = `id class style title lang dir hidden tabindex accesskey role contenteditable draggable spellcheck
		aria-label aria-labelledby aria-describedby aria-hidden aria-current aria-expanded aria-live
		onclick ondblclick onmousedown onmouseup onmouseover onmousemove onmouseout onkeydown onkeypress onkeyup`
	flagAttributes = `allowfullscreen async autofocus autoplay checked compact controls default defer disabled download
		hidden ismap mayscript multiple muted nohref noresize noshade novalidate nowrap open readonly required reversed selected`
	addressAttributes = `href src action background`
)

// An attributeGroup gives attributes to elements. Both are lists of words.
type attributeGroup struct{ elements, attributes string }

var attributeGroups = []attributeGroup{
	{"a area", "href target rel download hreflang shape coords onfocus onblur"},
	{"a", "name type rev charset"},
	{"area", "alt nohref"},
	{"applet", "code codebase archive alt mayscript"},
	{"audio video", "src controls autoplay loop muted preload"},
	{"video", "poster width height"},
	{"base", "href target"},
	{"basefont font", "color face size"},
	{"bgsound", "src loop"},
	{"blockquote q del ins", "cite"},
	{"del ins time", "datetime"},
	{"body", "bgcolor background text link vlink alink leftmargin topmargin marginwidth marginheight onload onunload"},
	{"br", "clear"},
	{"button input", "type name value formaction formmethod"},
	{"input", "size maxlength checked src alt accept min max step pattern list multiple align border"},
	{"select", "name size multiple"},
	{"textarea", "name rows cols wrap maxlength"},
	{"input textarea", "placeholder readonly autocomplete onselect"},
	{"input select textarea", "required onchange"},
	{"button input select textarea", "disabled autofocus form onfocus onblur"},
	{"canvas", "width height"},
	{"caption div h1 h2 h3 h4 h5 h6 legend p", "align"},
	{"col colgroup", "span width"},
	{"data", "value"},
	{"details dialog", "open"},
	{"dir dl menu ol ul", "compact"},
	{"li ol ul", "type"},
	{"li", "value"},
	{"ol", "start reversed"},
	{"embed", "src type pluginspage autostart loop"},
	{"fieldset", "name disabled"},
	{"form", "action method enctype name target accept-charset autocomplete novalidate onsubmit onreset"},
	{"frame iframe", "src name frameborder scrolling marginwidth marginheight"},
	{"frame", "noresize bordercolor"},
	{"frameset", "rows cols border frameborder framespacing bordercolor onload"},
	{"iframe", "srcdoc sandbox allow allowfullscreen loading"},
	{"hr", "align width size color noshade"},
	{"html", "xmlns"},
	{"img", "src alt border usemap ismap lowsrc longdesc srcset sizes loading"},
	{"applet embed iframe img object", "width height align name hspace vspace"},
	{"ilayer layer", "name src left top width height z-index visibility bgcolor background clip"},
	{"isindex", "action prompt"},
	{"label output", "for"},
	{"link", "rel href type media rev hreflang sizes"},
	{"map slot output", "name"},
	{"marquee", "behavior direction loop scrollamount scrolldelay bgcolor width height"},
	{"meta", "name content http-equiv charset"},
	{"meter progress", "value max"},
	{"meter", "min low high optimum"},
	{"multicol", "cols gutter width"},
	{"object", "data type classid codebase standby border"},
	{"optgroup option", "label disabled"},
	{"option", "value selected"},
	{"param", "name value valuetype"},
	{"pre", "width"},
	{"script", "src type language charset defer async"},
	{"source", "src type srcset sizes media"},
	{"spacer", "type size width height align"},
	{"style", "type media"},
	{"table", "border cellpadding cellspacing align summary frame rules"},
	{"td th", "colspan rowspan nowrap headers scope abbr"},
	{"col colgroup tbody td tfoot th thead tr", "align valign"},
	{"table td th", "width height background"},
	{"table td th tr", "bgcolor bordercolor"},
	{"track", "src kind srclang label default"},
}

// attributeValues holds the words that an attribute takes, by "element attribute" or by the attribute alone.
var attributeValues = map[string]string{
	"align":           "left center right justify",
	"img align":       "left right top middle bottom absmiddle baseline",
	"valign":          "top middle bottom baseline",
	"clear":           "left right all none",
	"dir":             "ltr rtl auto",
	"method":          "get post",
	"enctype":         "application/x-www-form-urlencoded multipart/form-data text/plain",
	"target":          "_blank _self _parent _top",
	"rel":             "stylesheet icon alternate canonical next prev nofollow noopener",
	"scrolling":       "yes no auto",
	"shape":           "rect circle poly default",
	"scope":           "row col rowgroup colgroup",
	"wrap":            "soft hard off virtual physical",
	"button type":     "submit reset button",
	"ul type":         "disc circle square",
	"meta http-equiv": "content-type refresh expires pragma",
	"meta name":       "description keywords author robots viewport",
	"input type": `text password hidden checkbox radio submit reset button image file
		email url tel search number range date time color`,
}

func hasWord(list, word string) bool {
	for each := range strings.FieldsSeq(list) {
		if strings.EqualFold(each, word) {
			return true
		}
	}
	return false
}

// Attributes lists those of an element, in lower case: its own, then those that all elements have.
func Attributes(element string) (names []string) {
	for _, group := range attributeGroups {
		if hasWord(group.elements, element) {
			names = slices.AppendSeq(names, strings.FieldsSeq(group.attributes))
		}
	}
	return slices.AppendSeq(names, strings.FieldsSeq(globalAttributes))
}

// Values lists the usual values of an attribute that takes one of a few words.
func Values(element, attribute string) []string {
	values, ok := attributeValues[strings.ToLower(element+" "+attribute)]
	if !ok {
		values = attributeValues[strings.ToLower(attribute)]
	}
	return strings.Fields(values)
}

// IsFlag reports whether an attribute is written without a value, as nowrap.
func IsFlag(attribute string) bool { return hasWord(flagAttributes, attribute) }

// HoldsAddress reports whether an attribute's value is a URL, in an HTML tag or
// in the call of a tag that stands in for one.
func HoldsAddress(attribute string) bool { return hasWord(addressAttributes, attribute) }
