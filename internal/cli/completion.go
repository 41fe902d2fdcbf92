package cli

import (
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/kerf-cut/kerf/internal/cli/console"
	"github.com/kerf-cut/kerf/internal/format"
)

type completionCommand struct {
	Shell string `arg:"" enum:"bash,zsh,fish" help:"One of bash, zsh and fish."`
}

func (*completionCommand) Help() string {
	return `Put the line for your shell in its start-up file:

  source <(kerf-cli completion bash)
  source <(kerf-cli completion zsh)
  kerf-cli completion fish | source`
}

// Run writes the script from the parser's own grammar, so the two cannot differ.
func (c *completionCommand) Run(e *console.Env, parsed *kong.Context) error {
	var script strings.Builder
	switch app := parsed.Model.Node; c.Shell {
	case "bash":
		bashCompletion(&script, app)
	case "zsh":
		script.WriteString("(( $+functions[compdef] )) || { autoload -Uz compinit && compinit; }\n")
		script.WriteString("autoload -Uz bashcompinit && bashcompinit\n")
		bashCompletion(&script, app)
	case "fish":
		fishCompletion(&script, app)
	}
	_, err := io.WriteString(e.Stdout, script.String())
	return err
}

// choices returns the words that a flag or argument takes, or "" for any.
func choices(v *kong.Value) string {
	words := v.Enum
	if v.Target.Type() == reflect.TypeFor[format.Format]() {
		words = format.All().Names("")
	}
	return strings.Join(strings.Fields(strings.ReplaceAll(words, ",", " ")), " ")
}

func flagNames(n *kong.Node) string {
	var names []string
	for _, f := range slices.Concat(n.AllFlags(true)...) {
		names = append(names, "--"+f.Name)
	}
	return strings.Join(names, " ")
}

func commandNames(n *kong.Node) string {
	var names []string
	for _, command := range n.Children {
		names = append(names, command.Name)
	}
	return strings.Join(names, " ")
}

// bashCompletion offers words where it knows them, and leaves file names to the shell.
func bashCompletion(w io.Writer, app *kong.Node) {
	fmt.Fprint(w, `_kerf_cli() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD-1]} words= command=${COMP_WORDS[1]}
`)
	for _, group := range app.Children {
		if len(group.Children) > 0 {
			fmt.Fprintf(w, `  [ "$command" = %s ] && [ "$COMP_CWORD" -gt 2 ] && command="$command ${COMP_WORDS[2]}"`+"\n", group.Name)
		}
	}
	fmt.Fprintln(w, `  case "$command $before $word" in`)
	rule := func(pattern, words string) {
		if words != "" {
			fmt.Fprintf(w, "    %s) words='%s' ;;\n", pattern, words)
		}
	}
	for _, command := range app.Leaves(true) {
		for _, f := range command.Flags {
			rule(fmt.Sprintf(`"%s --%s "*`, command.Path(), f.Name), choices(f.Value))
		}
		rule(fmt.Sprintf(`"%s "*" -"*`, command.Path()), flagNames(command))
		for _, arg := range command.Positional {
			rule(fmt.Sprintf(`"%s "*`, command.Path()), choices(arg))
		}
	}
	for _, group := range app.Children {
		rule(fmt.Sprintf(`"%s %[1]s "*`, group.Name), commandNames(group))
	}
	fmt.Fprintf(w, `  esac
  [ "$COMP_CWORD" = 1 ] && words='%s %s'
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _kerf_cli %s
`, commandNames(app), flagNames(app), program)
}

func fishCompletion(w io.Writer, app *kong.Node) {
	quote := strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace
	for _, f := range app.Flags {
		fmt.Fprintf(w, "complete -c %s -l %s -d '%s'\n", program, f.Name, quote(f.Help))
	}
	for _, command := range app.Children {
		fmt.Fprintf(w, "complete -c %s -n __fish_use_subcommand -f -a %s -d '%s'\n", program, command.Name, quote(command.Help))
		for _, sub := range command.Children {
			fmt.Fprintf(w, "complete -c %s -n '__fish_seen_subcommand_from %s; and not __fish_seen_subcommand_from %s' -f -a %s -d '%s'\n",
				program, command.Name, commandNames(command), sub.Name, quote(sub.Help))
		}
	}
	for _, command := range app.Leaves(true) {
		condition := "__fish_seen_subcommand_from " + command.Name
		for _, group := range app.Children {
			if group == command.Parent {
				condition += "; and __fish_seen_subcommand_from " + group.Name
			} else if slices.Contains(strings.Fields(commandNames(group)), command.Name) {
				condition += "; and not __fish_seen_subcommand_from " + group.Name
			}
		}
		prefix := fmt.Sprintf("complete -c %s -n '%s'", program, condition)
		for _, f := range command.Flags {
			value := ""
			if words := choices(f.Value); words != "" {
				value = " -x -a '" + words + "'"
			} else if !f.IsBool() {
				value = " -r"
			}
			fmt.Fprintf(w, "%s -l %s%s -d '%s'\n", prefix, f.Name, value, quote(f.Help))
		}
		for _, arg := range command.Positional {
			if words := choices(arg); words != "" {
				fmt.Fprintf(w, "%s -f -a '%s'\n", prefix, words)
			}
		}
	}
}
