# Stands in for an editor: it takes eight keys, slowly, and saves them in the file $1.
saved=$(stty -g)
stty -icanon -echo
echo editing
sleep 0.2
dd bs=1 count=8 of="$1" 2>/dev/null
stty "$saved"
