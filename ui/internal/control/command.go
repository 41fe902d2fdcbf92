package control

// A Command is one thing that a user can ask for, by menu, key or button.
type Command struct {
	Name    string
	Keys    []Key // the first is the one that is shown
	Run     func()
	enabled func() bool // nil: always
	checked func() bool // nil: never
}

func NewCommand(name string, run func(), keys ...Key) *Command {
	return &Command{Name: name, Run: run, Keys: keys}
}

func (c *Command) When(enabled func() bool) *Command {
	c.enabled = enabled
	return c
}

func (c *Command) TickedIf(checked func() bool) *Command {
	c.checked = checked
	return c
}

func (c *Command) IsEnabled() bool { return c.enabled == nil || c.enabled() }

func (c *Command) IsChecked() bool { return c.checked != nil && c.checked() }

// cornerKey returns the command's key, to print on its button.
func (c *Command) cornerKey() string {
	if len(c.Keys) == 0 {
		return ""
	}
	return c.Keys[0].String()
}

// A Menu lists commands, with nil for a separator.
type Menu struct {
	Title string
	Items []*Command
}
