package sam

import (
	"slices"

	"github.com/kerf-cut/kerf/internal/model/tensor"
)

const (
	memoryWidth = 64 // the channels of a memory
	fuserSize   = 7  // of the kernel that mixes a memory's cells
	// A mask from 0 to 1 enters as log-odds between ± this.
	maskOdds = 10
)

// A memory is one object in one frame.
type memory struct {
	cells   []float32 // indexed [channel][y][x]
	pointer []float32 // the object as a whole
}

// memoriser turns a frame's features and an object's mask into a memory.
type memoriser struct {
	shrink        [4]downsampler
	mask, picture layer
	fusers        [2]fuser
	project       layer
	pointer       perceptron
	prompt        layer // makes a mask a prompt
	noPointer     []float32
}

// fuser is a block of ConvNeXt.
type fuser struct {
	mix, norm layer
	mlp       feedForward
}

func readMemoriser(top reader) *memoriser {
	r := top.in("memory_encoder")
	m := &memoriser{
		mask: r.layer("mask_downsampler.final_conv", width, width, 1, 1), picture: r.layer("feature_projection", width, width, 1, 1),
		project: r.layer("projection", memoryWidth, width, 1, 1),
		pointer: top.in("object_pointer_proj").perceptron(width), prompt: top.layer("mask_downsample", 1, 1, patch, patch),
		noPointer: top.floats("no_object_pointer", 1, width),
	}
	for i := range m.shrink {
		l, inputs := r.in("mask_downsampler.layers", i), 1<<(2*i)
		m.shrink[i] = downsampler{l.layer("conv", 4*inputs, inputs, 3, 3), l.layer("layer_norm", 4*inputs), 3}
	}
	for i := range m.fusers {
		l := r.in("memory_fuser.layers", i)
		m.fusers[i] = fuser{l.layer("depthwise_conv", width, 1, fuserSize, fuserSize), l.layer("layer_norm", width), feedForward{
			l.layer("pointwise_conv1", 4*width, width), l.layer("pointwise_conv2", width, 4*width), tensor.GELU, l.floats("scale", width),
		}}
	}
	return m
}

// memorise takes a mask from 0 to 1 with a value for each pixel, and the decoder's token for it, or nil.
func (m *memoriser) memorise(f *features, mask, token []float32) memory {
	var s scratch
	defer s.release()
	planes := s.byRow(1, len(mask))
	for i, v := range mask {
		planes.Data[i] = (2*v - 1) * maskOdds
	}
	for _, d := range m.shrink {
		planes = d.apply(&s, planes)
	}
	x := s.apply(m.mask, planes, tensor.Identity)
	m.picture.addTo(x, f.tokens)
	for _, u := range m.fusers {
		mixed := u.mixed(&s, x)
		u.mlp.addTo(x, u.norm.norm(mixed, mixed, fineEpsilon))
	}
	x = s.apply(m.project, x, tensor.Identity)
	cells := make([]float32, memoryWidth*x.Cols)
	for i := range memoryWidth {
		x.CopyRow(cells[i*x.Cols:][:x.Cols], i)
	}
	if token == nil {
		return memory{cells, slices.Clone(m.noPointer)}
	}
	return memory{cells, m.pointer.of(&s, token)}
}

// asPrompt returns a mask of pixels on the grid of an answer.
func (m *memoriser) asPrompt(mask []float32) []float32 {
	var s scratch
	defer s.release()
	in := s.byPanel(patch*patch, len(mask)/(patch*patch))
	unfold(in, s.planes(mask, 1), 0, patch, patch)
	return slices.Clone(m.prompt.into(s.byRow(1, in.Cols), in).Row(0))
}

// mixed convolves each channel by itself. With a border of zeros round a plane, each tap is an offset into it.
func (u *fuser) mixed(s *scratch, x tensor.Matrix) tensor.Matrix {
	const border, share = fuserSize / 2, 32
	side, out := sideOf(x), s.byPanel(width, x.Cols)
	stride, offsets := side+2*border, make([]int32, fuserSize*fuserSize)
	for i := range offsets {
		offsets[i] = int32(i/fuserSize*stride + i%fuserSize)
	}
	tensor.Each(width/share, func(first int) {
		plane, in := make([]float32, x.Cols), tensor.ByRow(make([]float32, tensor.Size(1, stride*(stride+2))), 1, stride*(stride+2))
		sums := kept(1, side*stride)
		for c := first * share; c < (first+1)*share; c++ {
			x.CopyRow(plane, c)
			for y := range side {
				copy(in.Data[(y+border)*stride+border:], plane[y*side:][:side])
			}
			l := u.mix.part(c, width)
			tensor.Multiply(tensor.Product{Weights: l.weight, Bias: l.bias, In: in.Columns(0, sums.Cols), Offsets: offsets, Out: sums})
			for y := range side {
				copy(plane[y*side:][:side], sums.Data[y*stride:])
			}
			out.SetRow(c, plane)
		}
	})
	return out
}
