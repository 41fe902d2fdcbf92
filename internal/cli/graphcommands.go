package cli

// graphCommands are the commands on weighted graphs.
type graphCommands struct{}
