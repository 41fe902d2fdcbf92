#!/bin/bash
# Makes the pictures in this folder again, by working the real window on the
# sample picture. Needs xvfb, openbox, xdotool and imagemagick.
set -euo pipefail

out=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'kill $(jobs -p) 2>/dev/null; wait; rm -rf "$scratch"' EXIT
(cd "$out/../.." && go build -o "$scratch/" ./cmd/...)

export HOME=$scratch XDG_CONFIG_HOME=$scratch/config LANG=en_US.UTF-8 FYNE_SCALE=1
read -r display < <(exec Xvfb -displayfd 1 -screen 0 1366x768x24 -dpi 96 -terminate 2>/dev/null)
export DISPLAY=:$display
openbox >/dev/null 2>&1 &
sleep 1

# start THEME [PATH]
start() {
	rm -rf "$XDG_CONFIG_HOME/kerf/autosave" "$XDG_CONFIG_HOME/fyne"
	FYNE_THEME=$1 "$scratch/kerf" "${@:2}" &
	app=$!
	window=$(xdotool search --sync --onlyvisible --name ' - Kerf$')
	sleep 5
}

stop() { kill "$app" && wait "$app"; }

keys() { for key; do xdotool key "$key" sleep 0.4; done; }

# point X Y, in the window's pixels
point() { xdotool mousemove --window "$window" "$1" "$2" sleep 0.15; }

# drag BUTTON X0 Y0 X1 Y1 X2 Y2 follows a curve through three points of the fitted sample.
drag() {
	awk -v window="$window" -v button="$1" -v points="${*:2}" 'BEGIN {
		split(points, p)
		for (i = 0; i <= 6; i++) {
			t = i / 6; a = (1 - t) * (1 - 2 * t); b = 4 * t * (1 - t); c = t * (2 * t - 1)
			x = a * p[1] + b * p[3] + c * p[5]; y = a * p[2] + b * p[4] + c * p[6]
			printf "mousemove --window %s %d %d sleep 0.3\n", window, 136 + x * 0.814, 102 + y * 0.814
			if (i == 0) print "mousedown", button
		}
		print "mouseup", button, "sleep 0.5"
	}' | xargs xdotool
}

click() { point "$1" "$2" && xdotool click 1 sleep 0.6; }

# class NAME gives it to the selected object, or else to the next.
class() {
	keys c
	sleep 1
	xdotool type "$1"
	keys Return
}

# object NAME X0 Y0 X1 Y1
object() {
	drag 1 "$2" "$3" $((($2 + $4) / 2)) $((($3 + $5) / 2)) "$4" "$5"
	class "$1"
}

# stroke NAME X0 Y0 X1 Y1 X2 Y2
stroke() {
	keys Escape
	class "$1"
	drag 1 "${@:2}"
}

# shoot NAME [CONVERT OPTION…]
shoot() {
	sleep 3
	import -silent -window "$window" png:- | convert - "${@:2}" -strip -quality 88 "$out/$1"
}

rest() { point 800 12; }

start light
drag 1 245 30 530 220 815 412
rest
keys u
shoot unsure.jpg
keys u
keys v v ctrl+e
click 484 289
rest
shoot export.jpg
stop

start dark
object teapot 250 35 810 410
object pear 85 150 268 430
object apple 222 314 420 518
object lemon 466 402 662 554
object orange 684 294 888 488
keys ctrl+t
click 570 300
rest
shoot window.jpg
keys ctrl+Delete b bracketleft bracketleft
drag 3 70 150 200 70 420 55
drag 3 680 60 860 130 905 290
drag 3 70 500 300 580 640 590
drag 3 640 395 690 440 710 500
drag 3 725 180 742 210 725 255
stroke teapot 395 270 520 310 640 170
stroke pear 160 240 160 320 195 375
stroke apple 270 410 320 385 365 450
stroke lemon 515 470 565 460 610 500
stroke orange 740 365 800 360 825 435
keys i Right
point 470 300
shoot inspector.jpg
click 922 463
keys Return
until [ -e "$HOME/sample-annealing.gif" ]; do sleep 0.5; done
cp "$HOME/sample-annealing.gif" "$out/annealing.gif"
stop

# The sample's fruit, strewn on a cloth.
for fruit in lemon:466,402,662,554 apple:222,314,420,518 orange:684,294,888,488; do
	"$scratch/kerf-cli" segment "$XDG_CONFIG_HOME/kerf/sample.png" --box "${fruit#*:}" --format cutout --crop -o "$HOME/${fruit%:*}.png"
done
mapfile -t strewn < <(awk -v home="$HOME" 'BEGIN {
	split("lemon apple lemon orange lemon", kind)
	for (i = 0; i < 54; i++) printf "(\n%s/%s.png\n-resize\n%d%%\n-rotate\n%d\n(\n+clone\n-background\nblack\n-shadow\n50x4+3+5\n)\n+swap\n-background\nnone\n-layers\nmerge\n+repage\n)\n-geometry\n%+d%+d\n-composite\n",
		home, kind[1 + (i * i + int(i / 9)) % 5], 43 + 4 * sin(i * 5), i * 67, i % 9 * 100 - 400 + 11 * sin(i * 7), int(i / 9) * 100 - 250 + 11 * sin(i * 3)
}')
convert -size 960x640 -seed 1 plasma:'#55657a-#46526a' -blur 0x1 -colorspace Gray +level-colors '#1c2638,#8296b4' -background none -gravity center "${strewn[@]}" -depth 8 "$HOME/fruit.png"
start light "$HOME/fruit.png"
object lemon 34 30 120 96
drag 1 632 312 666 352 700 392
drag 1 440 442 476 472 512 502
keys F3
sleep 5
rest
shoot similar.jpg
stop

mkdir "$HOME/still life"
for part in apple:95+280 lemon:340+330 orange:510+240 pear:0+150 teapot:310+60; do
	convert "$XDG_CONFIG_HOME/kerf/sample.png" -crop "450x300+${part#*:}" +repage "$HOME/still life/${part%:*}.png"
done
start light "$HOME/still life"
object apple 270 80 700 500
keys d
object lemon 270 150 690 480
keys d
object orange 370 110 810 530
rest
shoot folder.jpg
stop

# A camera that closes in on the sample, swaying.
mkdir "$HOME/sway"
for frame in $(seq 0 59); do
	move=$(awk -v t="$frame" 'BEGIN { print 480 + 40 * sin(t / 12) "," 290, 0.72 + t / 300, 5 * sin(t / 9), "320,190" }')
	convert "$XDG_CONFIG_HOME/kerf/sample.png" -set option:distort:viewport 640x380 -distort SRT "$move" +repage "$HOME/sway/$frame.png"
done
start dark --sequence "$HOME/sway"
object teapot 241 9 822 398
object apple 212 299 418 510
object orange 692 278 903 479
keys Return
sleep 20
keys q ctrl+k
sleep 20
click 440 610
rest
shoot timeline.jpg
stop
