package yolo

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/kerf-cut/kerf/internal/annotation"
	"github.com/kerf-cut/kerf/internal/files"
	"github.com/kerf-cut/kerf/internal/files/textfile"
	"github.com/kerf-cut/kerf/internal/format/codec"
)

const configName = "data.yaml"

// listNames are what labelImg, Darknet and others call the list of classes.
var listNames = []string{codec.ListName, "obj.names", "classes.names"}

// config is a data.yaml, as a tree so that its comments and other keys can be kept.
type config struct{ root *yaml.Node }

// quotedWindowsPath finds backslashes that YAML would take for escapes.
var quotedWindowsPath = regexp.MustCompile(`(?m)^(path|train|val|valid|test): *"[^"\n]*\\[^"\n]*"`)

func parseConfig(text []byte) (config, error) {
	plain := quotedWindowsPath.ReplaceAllStringFunc(codec.Plain(text), func(line string) string { return strings.ReplaceAll(line, `\`, "/") })
	lines := strings.Split(plain, "\n")
	for i, line := range lines { // editors indent with tabs and web pages with no-break spaces, which YAML forbids
		rest := strings.TrimLeft(line, " \t\u00a0")
		lines[i] = strings.NewReplacer("\t", "    ", "\u00a0", " ").Replace(line[:len(line)-len(rest)]) + strings.Replace(rest, ":\u00a0", ": ", 1)
	}
	var doc yaml.Node
	if err := yaml.Unmarshal([]byte(strings.Join(lines, "\n")), &doc); err != nil {
		return config{}, errors.New("broken YAML: " + strings.TrimPrefix(err.Error(), "yaml: "))
	}
	if len(doc.Content) == 0 || doc.Content[0].Kind != yaml.MappingNode {
		return config{}, errors.New(`the file has no keys such as "train" and "names"`)
	}
	return config{doc.Content[0]}, nil
}

func readConfig(path string, encoding textfile.Encoding) (config, []byte, error) {
	text, err := codec.ReadText(path, encoding)
	if err != nil {
		return config{}, nil, codec.Named(path, err)
	}
	c, err := parseConfig(text)
	return c, text, codec.Named(path, err)
}

func resolve(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}

// get returns the value of a key, or nil. As in PyYAML, the last of a repeated key counts.
func (c config) get(key string) (value *yaml.Node) {
	for pair := range slices.Chunk(c.root.Content, 2) {
		if strings.EqualFold(pair[0].Value, key) {
			value = resolve(pair[1])
		}
	}
	if value != nil && value.ShortTag() == "!!null" {
		return nil
	}
	return value
}

// set replaces the value of a key, or appends it. A nil value deletes it.
func (c config) set(key string, value *yaml.Node) {
	var content []*yaml.Node
	for pair := range slices.Chunk(c.root.Content, 2) {
		if !strings.EqualFold(pair[0].Value, key) {
			content = append(content, pair...)
		} else if value != nil {
			value.Anchor = pair[1].Anchor
			content, value = append(content, pair[0], value), nil
		}
	}
	if value != nil {
		content = append(content, scalar("!!str", key), value)
	}
	c.root.Content = content
}

func scalar(tag, value string) *yaml.Node {
	return &yaml.Node{Kind: yaml.ScalarNode, Tag: tag, Value: value}
}

// paths returns a key's one path or its list of them.
func (c config) paths(key string) (paths []string) {
	n := c.get(key)
	if n == nil {
		return nil
	}
	for _, item := range append([]*yaml.Node{n}, n.Content...) {
		if item = resolve(item); item.Kind == yaml.ScalarNode && strings.TrimSpace(item.Value) != "" {
			paths = append(paths, files.FromWindows(strings.TrimSpace(item.Value)))
		}
	}
	return paths
}

// names returns the classes' names from a list, a map from numbers, or a file
// that dir leads to. A class with no name gives "".
func (c config) names(dir string, encoding textfile.Encoding) (names []string, err error) {
	n, count := c.get("names"), -1
	if nc := c.get("nc"); nc != nil {
		if count, err = parseClass(nc.Value); err != nil {
			return nil, fmt.Errorf("line %d: nc is not a number of classes", nc.Line)
		}
	}
	switch {
	case n == nil:
		return make([]string, max(count, 0)), nil
	case n.Kind == yaml.ScalarNode:
		path := filepath.Join(dir, files.FromWindows(n.Value))
		if !codec.IsFile(path) {
			return nil, fmt.Errorf("line %d: names is neither a list, nor a map from numbers, nor a file", n.Line)
		}
		names, _, err = codec.ReadClassList(path, encoding)
	case n.Kind == yaml.SequenceNode:
		for _, item := range n.Content {
			if item = resolve(item); item.Kind != yaml.ScalarNode {
				return nil, fmt.Errorf("line %d: a class's name is not plain text: put it in quotes", item.Line)
			}
			names = append(names, item.Value)
		}
	default:
		names, err = namesOfMap(n)
	}
	if err == nil && count >= 0 && count != len(names) {
		err = fmt.Errorf("nc is %d, but there are names for %d classes", count, len(names))
	}
	return names, err
}

func namesOfMap(n *yaml.Node) (names []string, err error) {
	seen := map[int]bool{}
	for pair := range slices.Chunk(n.Content, 2) {
		class, err := parseClass(pair[0].Value)
		if value := resolve(pair[1]); err == nil && (seen[class] || value.Kind != yaml.ScalarNode) {
			err = fmt.Errorf("class %d does not have one plain name", class)
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", pair[0].Line, err)
		}
		names = append(names, make([]string, max(0, class+1-len(names)))...)
		names[class], seen[class] = resolve(pair[1]).Value, true
	}
	return names, nil
}

// poseNumbers returns how many numbers a row has for its key points, and for each. Both are 0 unless the set is of poses.
func (c config) poseNumbers() (all, each int) {
	if shape := c.paths("kpt_shape"); len(shape) == 2 {
		points, _ := strconv.Atoi(shape[0]) // a row of another length is reported
		each, _ = strconv.Atoi(shape[1])
		return min(max(points, 1), maxClasses) * min(max(each, 2), 3), min(max(each, 2), 3)
	}
	return 0, 0
}

// setNames quotes every name, since PyYAML would read a bare no or 1:30 as something else.
func (c config) setNames(classes annotation.Classes) {
	names := &yaml.Node{Kind: yaml.MappingNode}
	for i, class := range classes {
		value := scalar("!!str", strings.ToValidUTF8(class.Name, "\ufffd"))
		value.Style = yaml.DoubleQuotedStyle
		names.Content = append(names.Content, scalar("!!int", strconv.Itoa(i)), value)
	}
	if c.get("nc") != nil {
		c.set("nc", scalar("!!int", strconv.Itoa(len(classes))))
	}
	c.set("names", names)
}

func (c config) text() ([]byte, error) {
	var text bytes.Buffer
	enc := yaml.NewEncoder(&text)
	enc.SetIndent(2)
	err := errors.Join(enc.Encode(c.root), enc.Close())
	return text.Bytes(), err
}

// namesNear returns the classes' names for the label files in dir, from the
// nearest list or data.yaml. Above dir, it looks only from a folder of labels.
func namesNear(dir string, encoding textfile.Encoding) (names, warnings []string, err error) {
	path := listNear(dir)
	if path == "" {
		return nil, nil, nil
	} else if filepath.Base(path) != configName {
		return codec.ReadClassList(path, encoding)
	}
	c, _, err := readConfig(path, encoding)
	if err != nil {
		return nil, nil, err
	}
	names, err = c.names(filepath.Dir(path), encoding)
	return names, nil, codec.Named(path, err)
}

func listNear(dir string) string {
	levels := 0
	if abs := files.Absolute(dir); filepath.Base(abs) == "labels" || filepath.Base(filepath.Dir(abs)) == "labels" {
		levels = 2
	}
	return codec.Near(dir, levels, append(slices.Clone(listNames), configName)...)
}

// listClasses writes a list in dir only if the nearest one lacks some of the classes.
func listClasses(dir string, classes annotation.Classes) (annotation.Classes, error) {
	names, _, err := namesNear(dir, textfile.Encoding{})
	table := codec.Numbered(names, 0)
	for _, c := range classes {
		table.Add(c.Name)
	}
	if err != nil || len(table) == len(names) {
		return table, err
	}
	return table, files.Write(filepath.Join(dir, codec.ListName), func(w io.Writer) error {
		_, err := w.Write(codec.ClassList(table))
		return err
	})
}
