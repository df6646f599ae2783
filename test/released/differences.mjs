// Every known difference from a release, with the reason why it is no break. `cases` matches the name
// that a failure shows, and `now` matches the JSON of what the candidate observes there.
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
  ],
};
