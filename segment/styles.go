package segment

func oneObject() strokeWeights {
	return strokeWeights{
		object:     cueWeights{heat: heatWeight, path: pathWeight, unlike: lookWeight, away: placeWeight},
		background: cueWeights{heat: bgHeat, path: bgPath, unlike: bgLook, away: placeWeight, bias: backgroundBias},
		claim:      rimClaim, colour: strokeColour, island: strokeIsland,
	}
}

func manyLabels() strokeWeights {
	return strokeWeights{
		object:     cueWeights{heat: manyHeat, path: manyPath, unlike: manyLook, away: manyPlace, marks: manyCount},
		background: cueWeights{heat: manyBgHeat, path: manyPath, unlike: manyBgLook, away: manyPlace, marks: manyCount, bias: manyBias},
		claim:      manyClaim, colour: manyColour, island: manyIsland,
	}
}

func strokeStyle(colour, bond float32) style {
	return style{
		colour: colourWeights{palette: [2]float32{colour, strokeLocal * colour}, balance: 1, pinned: strokePinned},
		bond:   bond, firstBeta: strokeFirstBeta, inertia: strokeInertia,
	}
}

func boxStyle() style {
	return style{
		colour: colourWeights{palette: [2]float32{boxGlobal, boxLocal}, balance: boxBalance, pinned: 1, sharp: boxSharp},
		bond:   boxBond, firstBeta: boxFirstBeta, inertia: boxInertia,
	}
}
