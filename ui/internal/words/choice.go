package words

type Role int

const (
	RolePlain   Role = iota
	RoleConfirm      // the Enter key
	RoleCancel       // the Escape key
	RoleAside        // gives something up, and stands apart from the others
)

// A Choice is a button of a prompt.
type Choice struct {
	Name  string
	Role  Role
	Check func() error // may be nil; an error is shown, and keeps the prompt open
	Run   func()       // may be nil; runs after the prompt has closed
}

var CancelChoice = Choice{Name: "Cancel", Role: RoleCancel}
