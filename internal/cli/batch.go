package cli

// batchCommands are the commands on many pictures.
type batchCommands struct{}
