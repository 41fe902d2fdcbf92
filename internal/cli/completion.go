package cli

import (
	"io"
	"os"
	"strings"

	"github.com/alecthomas/kong"
	"github.com/posener/complete"
	"github.com/willabides/kongplete"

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

// Run prints a script that has the shell call this program for each word, which complete then answers.
func (c *completionCommand) Run(e *console.Env) error {
	const bash = "complete -o default -C kerf-cli kerf-cli\n"
	_, err := io.WriteString(e.Stdout, map[string]string{
		"bash": bash,
		"zsh":  "(( $+functions[compdef] )) || { autoload -Uz compinit && compinit; }\nautoload -Uz bashcompinit && bashcompinit\n" + bash,
		"fish": "complete -c kerf-cli -a '(env COMP_LINE=(commandline -cp) kerf-cli)'\n",
	}[c.Shell])
	return err
}

// answerShell prints the completions and exits, if a shell is asking for them.
func answerShell(parser *kong.Kong) {
	if os.Getenv("COMP_LINE") != "" {
		kongplete.Complete(parser, kongplete.WithPredictor("format", complete.PredictSet(strings.Split(format.All().Names(""), ", ")...)))
	}
}
