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

// bashCompletion offers words where it knows them, and leaves file names to the shell.
func bashCompletion(w io.Writer, app *kong.Node) {
	fmt.Fprint(w, `_kerf_cli() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD-1]} words=
  case "${COMP_WORDS[1]} $before $word" in
`)
	rule := func(pattern, words string) {
		if words != "" {
			fmt.Fprintf(w, "    %s) words='%s' ;;\n", pattern, words)
		}
	}
	var commands []string
	for _, command := range app.Children {
		commands = append(commands, command.Name)
		for _, f := range command.Flags {
			rule(fmt.Sprintf(`"%s --%s "*`, command.Name, f.Name), choices(f.Value))
		}
		rule(fmt.Sprintf(`"%s "*" -"*`, command.Name), flagNames(command))
		for _, arg := range command.Positional {
			rule(fmt.Sprintf(`"%s "*`, command.Name), choices(arg))
		}
	}
	fmt.Fprintf(w, `  esac
  [ "$COMP_CWORD" = 1 ] && words='%s %s'
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _kerf_cli %s
`, strings.Join(commands, " "), flagNames(app), program)
}

func fishCompletion(w io.Writer, app *kong.Node) {
	quote := strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace
	for _, f := range app.Flags {
		fmt.Fprintf(w, "complete -c %s -l %s -d '%s'\n", program, f.Name, quote(f.Help))
	}
	for _, command := range app.Children {
		fmt.Fprintf(w, "complete -c %s -n __fish_use_subcommand -f -a %s -d '%s'\n", program, command.Name, quote(command.Help))
		prefix := fmt.Sprintf("complete -c %s -n '__fish_seen_subcommand_from %s'", program, command.Name)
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
