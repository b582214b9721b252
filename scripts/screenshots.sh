#!/usr/bin/env bash
# Retakes the pictures in docs/images from the real program, on a private screen and a silent sound device.
set -euo pipefail
if [[ ${1:-} != --inside ]]; then
	exec xvfb-run --auto-servernum --server-args='-screen 0 1500x1000x24' "$0" --inside
fi

work=$(mktemp -d)
export XDG_CONFIG_HOME=$work ALSA_CONFIG_PATH=$work/asound.conf FYNE_SCALE=1
echo 'pcm.default { type null }' >"$ALSA_CONFIG_PATH"
mkdir -p "$work/apzexplorer" docs/images
openbox 2>/dev/null &
manager=$!
trap 'kill $manager; rm -rf "$work"' EXIT
sleep 1

# shoot NAME PREFERENCES DESIGN KEYS...
shoot() {
	echo "{\"version\": 1, \"width\": 1440, \"height\": 900, $2}" >"$work/apzexplorer/preferences.json"
	./apzexplorer ${3:+"$3"} &
	local program=$! window
	window=$(xdotool search --sync --onlyvisible --name apzexplorer)
	xdotool mousemove 0 999 sleep 1.5
	for key in "${@:4}"; do xdotool key "$key" sleep 0.2; done
	sleep 1
	import -window "$window" -strip "docs/images/$1.png"
	kill $program
	wait $program
}

./apzexplorer design equalize ellip:4,1,40,4800 --band 0:4800 --order 8 -o "$work/equaliser.apz.json"
./apzexplorer new --biquad 30,0.7071 -o "$work/bass.apz.json"
./apzexplorer new --biquad 40,0.7 --biquad 80,2 --biquad 300,1 --first-order 120 --biquad 1k,1 -o "$work/five.apz.json"
./apzexplorer design align lr:4,80 butter:3,90,highpass --band 40:160 --order 2 -o "$work/aligned.apz.json"
shoot spread '"theme": "dark"' "$work/five.apz.json" l
shoot align '"theme": "light"' "$work/aligned.apz.json"
shoot window '"theme": "dark"' ''
shoot equaliser '"theme": "light"' "$work/equaliser.apz.json"
shoot export '"theme": "dark", "export_format": "cmsis-q15"' "$work/bass.apz.json" ctrl+e
shoot lesson '"theme": "light"' '' F10 Tab Tab Tab Tab Tab space Down Down Return alt+Right alt+Right F5
