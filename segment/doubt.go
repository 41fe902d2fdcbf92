package segment

// expectedError is 1 − IoU between the last cut of the regions and their soft
// assignments, as a mean over the β stages.
func (r *Result) expectedError() float64 {
	d := r.doubt
	if d == nil || d.Flat {
		return 0
	}
	stages := d.stages[1:d.Stages]
	var both, either float32
	for i, area := range d.Area {
		for _, s := range stages {
			if p := area * s.p[2*i+1]; stages[len(stages)-1].p[2*i+1] > 0.5 {
				both, either = both+p, either+area
			} else {
				either += p
			}
		}
	}
	return float64(1 - both/(either+1e-6))
}
