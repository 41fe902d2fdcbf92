package heif

import _ "unsafe" // for linkname

// Built without the tag nodynamic, as by a plain go install, the two modules prefer the system's
// libraries. Those give other pixels, and would not bear the edits of decodeHEVC.
var (
	//go:linkname systemHEIC github.com/gen2brain/heic.dynamic
	systemHEIC bool
	//go:linkname systemAVIF github.com/gen2brain/avif.dynamic
	systemAVIF bool
)

func init() { systemHEIC, systemAVIF = false, false }
