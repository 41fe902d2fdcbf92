package segment

// The tuned constants, in the order of a solve. Scores are log-odds. A floor is
// added to a value before its logarithm is taken, and so bounds its effect.
// They were fitted together, on half A of the sets in docs/benchmarks.md.

// Regions and their looks.
const (
	regionCount = 2500  // more gain little, and cost time in proportion
	boxMargin   = 0.2   // the background kept around a box, as a share of its mean side
	toneGamma   = 0.3   // stretches dark tones, and makes hue less dependent on shading
	darkOffset  = 0.047 // keeps that from stretching the noise in black
	redGain     = 1.2   // red against green, relative to blue against yellow
	grainFloor  = 1.5   // in grey levels; finer grain is noise
	mottleFloor = 0.93  // the same, between regions
	mottleGain  = 1.2   // mottle relative to grain
	textureBlur = 0.51  // the share of its neighbours in a region's texture
)

// Borders. A border's log strength s becomes sigmoid(power·(knee − s)) + floor.
const (
	edgeLight  = 0.35  // brightness relative to hue: shadows are not outlines
	edgeStep   = 0.074 // the pixels' step relative to the regions' difference
	edgeFloor  = 0.41  // the strength of a border in a flat area
	busyWeight = 1.5   // how much nearby texture weakens a border

	bondPower, bondKnee, bondFloor = 3.1, 0.29, 0.018  // the cost of cutting it
	heatPower, heatKnee, heatFloor = 5.2, -0.37, 0.001 // its conductance

	tollPower = 2.7 // a path pays the strength to this power
	tollSpan  = 5.5 // and this much for the window's side
	heatLeak  = 4   // heat fades over 1/√leak of the window's side
	poolLeak  = 170 // the same for sharing evidence over a surface
)

// The colour models, and islands.
const (
	paletteLight, paletteTexture = 0.19, 6.3 // their metric
	localPlace                   = 23        // and the weight of place in the local one
	colourFloor                  = 0.02      // a label's least share of any colour
	islandsFrom                  = 0.43      // the progress from which islands are penalised
	holeArea                     = 8         // in regions; larger holes are believed
)

// Strokes.
const (
	grazeShare = 0.11   // a region is grazed below this share of a neighbour's cover
	usualSeeds = 20     // the regions under a stroke that gives heat 1
	heatGrowth = 0.59   // the power by which heat grows with their number
	coldest    = 0.0026 // the floor of a temperature

	markLight, markTexture, markPlace = 0.2, 5.2, 3.4 // the metric of likeness to a mark
	lookFloor, lookCap                = 9.1, 640      // past the cap, all is equally unlike
	pathFloor, longestPath            = 0.38, 37      // the same for paths
	placeFloor                        = 0.0039        // and for the squared distance
	strokeJump, strokeJumpLook        = 0.67, 0.16    // a path's cost of starting afresh: least, and per unlikeness

	rimHeat                                 = 1.5            // the whole rim's, relative to a usual stroke
	rimPath, rimLook, rimPlace              = 7.6, 33, 0.051 // what the rim lags behind a true mark in each cue
	claimHeat, claimFloor                   = 0.59, 0.06     // the weight of heat in a claim to the rim
	claimLook, claimLookFloor, claimLookCap = 1.8, 2, 140    // and of likeness
	aloneClaim, aloneBias                   = 2.9, 0.16      // the background's claim and bias where it has no marks

	strokeBond = 2.6 // the cost of a boundary
)

var (
	// oneObject serves one object against the background, or any number
	// against the rim. A stroke covers little of either, so heat matters most.
	oneObject = strokeWeights{
		object:     cueWeights{heat: 1, path: 0.6, unlike: 0.29, away: 0.11},
		background: cueWeights{heat: 0.48, path: 0.51, unlike: 0.96, away: 0.11},
		claim:      3.8, colour: 0.51, island: 7.9,
	}
	// manyLabels serves a scene divided among three labels or more, where the
	// background is just another one and a label often has several pieces.
	manyLabels = strokeWeights{
		object:     cueWeights{heat: 0.38, path: 0.67, unlike: 0.75, away: 0.076},
		background: cueWeights{heat: 0.3, path: 0.67, unlike: 1.2, away: 0.076},
		claim:      0, colour: 0.43, island: 0.38,
	}
)

func strokeStyle(colour, bond float32) style {
	return style{
		colour: colourWeights{palette: [2]float32{colour, 0.41 * colour}, balance: 1, pinned: 4.1},
		bond:   bond, firstBeta: 0.74, inertia: 0.9,
	}
}

// A box.
const (
	boxLight, boxTexture, boxPlace = 1.2, 3, 4.6 // the metric of likeness to the outside
	boxLookWeight, boxLookFloor    = 0.24, 2.7   // its weight
	boxDepthWeight, boxDepthFloor  = 0.25, 0.5   // that of the cheapest path from the outside
	boxJump, boxJumpLook           = 1.5, 0.32   // as strokeJump and strokeJumpLook
	boxRimPath, boxRimLook         = 3.2, 71     // what the picture's rim lags behind the outside

	boxBias                       = 0.54       // for the object, everywhere in the box
	boxCentreWeight               = 1.9        // against it, by the squared distance from the centre
	boxInsetWeight, boxInsetFloor = 0.54, 0.11 // for it, by the distance from the nearest side
	boxOutside                    = 2.6        // against it, on surfaces that run on outside

	slabFill, endSlabFill = 0.32, 0.031 // the share of a slab, and of an outermost one, that the object should fill
	slabGain, slabRelease = 0.55, 0.18  // a push's rise in one stage, and its fall as a share of that
	slabCap               = 1.6         // the largest push
	leastFill             = 0.1         // below this share of the box, the whole object is pushed

	boxIsland, boxSpare = 4.5, 0.32 // an island's penalty, and the share of the largest piece that spares it

	boxMarkWeight              = 1.1       // a stroke's evidence within a box
	boxMarkReach, boxMarkFloor = 2.2, 0.29 // the paths over which it fades, and below which it is full
	partClaim                  = 1.5       // what a marked label needs to take from an unmarked one
)

var boxStyle = style{
	colour: colourWeights{palette: [2]float32{1.1, 0.52}, balance: 0.47, pinned: 1, sharp: true},
	bond:   0.55, firstBeta: 0.6, inertia: 1.5,
}

// A loaded mask.
const (
	absentPenalty = 8 // against a label that neither the mask nor a mark brings near

	snapWeight           = 1.8       // for the mask's own labels
	snapReach            = 0.084     // a region is free if its neighbours hold this share of another label
	snapBond, snapColour = 1.4, 0.43 // the weights of a boundary and of the colour models

	correctionKeep                   = 2.5        // for the mask's own labels
	correctionHeat                   = 9          // for a mark's label, on the surface under it
	correctionReach                  = 0.2        // the share of the window's side beyond which nothing changes
	correctionBond, correctionColour = 0.82, 0.17 // the weights of a boundary and of the colour models
)

// Pixels. Weights are relative to an edge between pixels of one colour.
const (
	pixelPasses             = 3           // at each level
	pixelBeta               = 3.8         // β over the degree: lower is softer
	pixelInertia            = 0.77        // the part of the degree that is not from edges
	pixelShade              = 0.37        // the share of a difference in brightness that is put down to shading
	pixelFloor              = 100         // the ‖ΔRGB‖² that is noise
	pixelWeight, pixelDoubt = 0.15, 0.028 // the weight and floor of the nearby regions' vote
	pixelInherit            = 0.067       // for the label from the coarser level
	flatBond                = 0.4         // makes eight neighbours cost what a region's border does

	thinContrast, thinGrain = 1400, 21 // a thin part's least ‖ΔRGB‖² from its region, and more per grain²
	thinLikeness            = 0.3      // its largest from where it starts, as a share of that
	thinGap                 = 930      // the ‖ΔRGB‖² from all regions at which it keeps its label
)

// Doubt.
const (
	unsurePower            = 0.43        // below 1, so that a slight but lasting doubt counts
	unsureBlur             = 0.16        // the share of its neighbours in a region's doubt
	unsureEdge, unsureSoft = 0.099, 0.34 // added in the boundary band, and per softness there
)
