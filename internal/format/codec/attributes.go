package codec

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files/jsonfile"
)

// attributeGroups are the keys under which JSON records gather attributes. The first takes new ones.
var attributeGroups = []string{"attributes", "flags"}

// JSONAttributes returns a Codec.Attributes for records in JSON, given the keys that Kerf reads itself.
func JSONAttributes(known ...string) func([]byte) []annotation.Attribute {
	known = append(known, scoreKey, doubtKey)
	return func(record []byte) (attributes []annotation.Attribute) {
		top := jsonfile.Split(record)
		for _, fields := range []jsonfile.Fields{top, jsonfile.Split(top.Get(attributeGroups[0])), jsonfile.Split(top.Get(attributeGroups[1]))} {
			for _, f := range fields {
				if !slices.Contains(known, f.Key) && !bytes.ContainsAny(f.Value[:1], "[{") {
					attributes = append(attributes, annotation.Attribute{Name: f.Key, Value: fields.Word(f.Key)})
				}
			}
		}
		return attributes
	}
}

// WriteAttributes sets the object's edited attributes, each where the record has it. Text stays text.
func WriteAttributes(top *jsonfile.Fields, o *annotation.Object) {
	for _, name := range slices.Sorted(maps.Keys(o.Attributes)) {
		set := func(fields *jsonfile.Fields) {
			value := []byte(o.Attributes[name])
			if bytes.HasPrefix(fields.Get(name), []byte(`"`)) || !json.Valid(value) || bytes.ContainsAny(value, "[{\" \t\r\n") {
				value = jsonfile.Value(o.Attributes[name])
			}
			fields.Set(name, value)
		}
		if slices.ContainsFunc(*top, func(f jsonfile.Field) bool { return f.Key == name }) {
			set(top)
			continue
		}
		key := attributeGroups[max(slices.IndexFunc(attributeGroups, func(key string) bool { return jsonfile.Split(top.Get(key)).Get(name) != nil }), 0)]
		group := jsonfile.Split(top.Get(key))
		set(&group)
		top.Set(key, group.Text())
	}
}
