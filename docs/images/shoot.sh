#!/bin/bash
# Makes the pictures in this folder again, by working the real window on the
# sample picture. Needs xvfb, openbox, xdotool and imagemagick.
set -euo pipefail

out=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'kill $(jobs -p) 2>/dev/null; wait; rm -rf "$scratch"' EXIT
(cd "$out/../.." && go build -o "$scratch/kerf" ./cmd/kerf)

export HOME=$scratch XDG_CONFIG_HOME=$scratch/config LANG=en_US.UTF-8 FYNE_SCALE=1
read -r display < <(exec Xvfb -displayfd 1 -screen 0 1280x800x24 -dpi 96 -terminate 2>/dev/null)
export DISPLAY=:$display
openbox >/dev/null 2>&1 &
sleep 1

# start THEME [PATH]
start() {
	rm -rf "$XDG_CONFIG_HOME/kerf/autosave"
	FYNE_THEME=$1 "$scratch/kerf" "${@:2}" &
	app=$!
	window=$(xdotool search --sync --onlyvisible --name ' - Kerf$')
	sleep 2
}

stop() { kill "$app" && wait "$app"; }

keys() { for key; do xdotool key "$key" sleep 0.4; done; }

# point X Y, in the window's pixels
point() { xdotool mousemove --window "$window" "$1" "$2" sleep 0.15; }

# drag BUTTON X0 Y0 X1 Y1 X2 Y2 follows a curve through three points of the fitted sample.
drag() {
	awk -v window="$window" -v button="$1" -v points="${*:2}" 'BEGIN {
		split(points, p)
		for (i = 0; i <= 14; i++) {
			t = i / 14; a = (1 - t) * (1 - 2 * t); b = 4 * t * (1 - t); c = t * (2 * t - 1)
			x = a * p[1] + b * p[3] + c * p[5]; y = a * p[2] + b * p[4] + c * p[6]
			printf "mousemove --window %s %d %d sleep 0.12\n", window, 77 + x * 15 / 16, 106 + y * 15 / 16
			if (i == 0) print "mousedown", button
		}
		print "mouseup", button, "sleep 0.5"
	}' | xargs xdotool
}

click() { point "$1" "$2" && xdotool click 1 sleep 0.6; }

# object NAME X0 Y0 X1 Y1 drags a box, and names its class.
object() {
	drag 1 "$2" "$3" $((($2 + $4) / 2)) $((($3 + $5) / 2)) "$4" "$5"
	keys c
	xdotool type "$1"
	keys Return
}

# shoot NAME [CONVERT OPTION…]
shoot() {
	sleep 1.5
	import -silent -window "$window" png:- | convert - "${@:2}" -strip -quality 88 "$out/$1"
}

rest() { point 1110 690; }

start light
drag 1 245 30 530 220 815 412
rest
keys u
shoot unsure.jpg
keys u b
drag 3 660 385 680 392 700 398
rest
shoot box.jpg
keys v v ctrl+e
click 650 336
click 600 428
rest
shoot export.jpg
stop

start dark
keys bracketleft bracketleft
drag 3 70 150 200 70 420 55
drag 3 680 60 860 130 905 290
drag 3 70 500 300 580 640 590
drag 3 640 395 690 440 710 500
drag 3 725 180 742 210 725 255
label 1 teapot
drag 1 395 270 520 310 640 170
label 2 pear
drag 1 160 240 160 320 195 375
label 3 apple
drag 1 270 410 320 385 365 450
label 4 lemon
drag 1 515 470 565 460 610 500
label 5 orange
drag 1 740 365 800 360 825 435
keys 1
rest
shoot window.jpg
keys i Right
point 440 330
shoot inspector.jpg
click 925 568
keys Return
until [ -e "$HOME/sample-annealing.gif" ]; do sleep 0.5; done
cp "$HOME/sample-annealing.gif" "$out/annealing.gif"
stop

mkdir "$HOME/still life"
for part in apple:95+280 lemon:340+330 orange:510+240 pear:0+150 teapot:310+60; do
	convert "$XDG_CONFIG_HOME/kerf/sample.png" -crop "450x300+${part#*:}" +repage "$HOME/still life/${part%:*}.png"
done
start light "$HOME/still life"
label 1 fruit
for _ in apple lemon; do
	drag 1 350 250 480 300 600 380
	keys d b
done
drag 1 480 270 580 280 660 380
rest
shoot folder.jpg
stop
