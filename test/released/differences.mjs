// Every known difference from a release, with the reason why it is no break. `cases` matches the name
// that a failure shows, and `now` matches the JSON of what the candidate observes there. With
// `ignoring` in its place, both builds must observe the same once those parts are left out.
export const DIFFERENCES = {
  d5eeae7: [
    {
      cases: /^reading, .*: "\\u001b" 150 "(Open|\[Draft\])" 30$/,
      now: /"raw":"1b".*"text":"(O".*"text":"p|\[".*"text":"D)"/,
      reason: 'A wrong result is corrected: text after Escape was read as the rest of a split key.',
    },
    {
      cases: /^adapters, .*: "some text some…41…text \\t"$/,
      now: /"name":"tab"|,"\\t",|text completed|text §wo/,
      reason: 'A wrong result is corrected: a Tab that ends a read is a key, as on process.stdin.',
    },
    {
      cases: /^adapters, .*: "j+…4[01]…(j+|k+q)"$/,
      now: /^\[\[?"j"\]?,\[?"j"/,
      reason: 'A wrong result is corrected: keys that were held down were taken for a paste.',
    },
    {
      cases: /^sharing, (a key that is typed before a stream stops: the key|.*: in the loan)$/,
      now: /^"(a|x|Bob)"$/,
      reason: 'These programs hung.',
    },
    {
      cases: /^sharing, .*, in whileStopped: ending$/,
      now: /"status":0,"restored":true,"unread":"","leftOn":\[\]/,
      reason: 'The programs that hung left their input unread.',
    },
    {
      cases: /^sharing, an adapter that is destroyed out of raw mode: /,
      now: /^false$|"status":0,"restored":true,"unread":""/,
      reason: 'This program never ended.',
    },
    {
      cases: /^sharing, a cursor that the program has shown.*: on$/,
      now: /^(?!.*hidden cursor)/,
      reason: 'A wrong result is corrected: a resize hid a cursor that the program had shown.',
    },
    {
      cases: /^sharing, .* two copies: /,
      now: /^nothing$|"status":(0|143),"restored":true,"unread":"","leftOn":\[\]/,
      reason: 'The second copy was refused, though the first had no instance started.',
    },
    {
      cases: /^options, .*sent/,
      ignoring: /\\u001b\[(\?u|>?c|\?9001\$p)/g,
      reason: 'Kitty flags are read back, and DA2 is asked before mode 9001. No mode differs.',
    },
    {
      cases: /^options, .*, Windows Terminal 1\.2[25]: (\{"(keyboard":"auto"|releases).*|sent .*)$/,
      now: /9001|"protocol":"win32"/,
      reason: "Kitty's protocol loses AltGr there, so 'auto' uses win32-input-mode alone.",
    },
    {
      cases: /^options, .*, (WezTerm|Vim): (\{"(keyboard|releases).*|sent .*)$/,
      now: /^(?!.*(9001h|\[9001|,9001|"(win32|kitty)"))/,
      reason: 'A wrong result is corrected: the protocol that was chosen did not work there.',
    },
    {
      cases: /^options, .*, (zellij|Neovim): .*: the keyboard$/,
      now: /^\{"protocol":"kitty","releases":false\}$/,
      reason: 'A wrong result is corrected: no releases come there.',
    },
    {
      cases: /^options, each query, (st|JediTerm): "version": sent$/,
      now: /^""$/,
      reason: 'Neither answers this request, and JediTerm changes its cursor for it.',
    },
    {
      cases: /^options, each query, JediTerm: (all at once|.*: the answer)$/,
      now: /"line":7,"col":9[^\]]*\]?$|^\[6\]$/,
      reason: 'A wrong result is corrected: its second reply to DA1 cost a later query its answer.',
    },
    {
      cases: /^decoding, .*: the matches of "\\u001b\[(57:93;5u|12559;5u|[14]~)"$/,
      ignoring: /,"(ctrl\+\]|home)"|"(ctrl\+c|end)",/g,
      reason: 'These keys match a second chord.',
    },
    {
      cases: /^adapters, .*: "\\u001b\[57:93;5u"$/,
      now: /\\u001d/,
      reason: 'A wrong result is corrected: this is Ctrl+], as on process.stdin.',
    },
    {
      cases: /^(decoding|adapters), .*"\\u001b\[200~\\u001b\[31mno /,
      ignoring: /\[(31|0)m|,\d+\]/g,
      reason: 'A wrong result is corrected: the rest of an escape sequence stayed in plain text.',
    },
    {
      cases: /^adapters, a bound method: "\\u001b\[200~/,
      now: /^\[\["[^"]*",\{"sequence":"[^"]*","name":"paste"/,
      reason: "A wrong result is corrected: the program's own listener was taken for clack's.",
    },
    {
      cases: /^adapters, .*Ink.*: "\\u001b\[111:79;4u"$/,
      now: /111;4;79u|\["O","shift","meta"\]/,
      reason: 'A wrong result is corrected: Ink got a small letter for Alt+Shift+O.',
    },
    {
      cases:
        /^adapters, a 'data' listener on Ink's stdin: "\\u001b\[(<[\d;]+[Mm]|M.{3}|[\d;]+M|[IO])"$/,
      now: /^\["\\u001b\[/,
      reason: 'A wrong result is corrected: reports that the program had turned on were lost.',
    },
    {
      cases: /^unit tests: (conveniences.*: plainText is safe|readline.*one prompt after another)/,
      now: /to be '.*\[(31m|2J)/,
      reason: 'These expect the rest of an escape sequence in plain text.',
    },
    {
      cases: /^unit tests: (conveniences.*on no other terminal|examples.*Hold an arrow|held\.test)/,
      now: /'legacy'|expected \[ '', ''|did not succeed/,
      reason: 'Their mock reports kitty flags of 0 after a push, which now means that it failed.',
    },
    {
      cases: /^unit tests: (modes.*auto uses .*, and never both|typing.*a late yes)/,
      now: /did not succeed|to match/,
      reason: 'These list the exact requests, which now include the reading back and DA2.',
    },
    {
      cases:
        /^unit tests: (docs.*names all that it is the reference for|is\.test.*"ctrl-c" throws)/,
      now: /to deeply equal \[\]|expected function to throw/,
      reason: 'The old docs lack the new exports, and a spelling that was refused is accepted.',
    },
  ],
};
