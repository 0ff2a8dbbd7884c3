let why f = try ignore (f ()); "nothing" with error -> Printexc.to_string error
let s = "stone"
let b = Bytes.of_string s;;
Bytes.set b 0 'S'; Bytes.fill b 3 2 '!'; Bytes.blit_string "TO" 0 b 1 2; s, b;;
let frozen = Bytes.to_string b in Bytes.blit b 0 b 1 4; frozen, b;;
Bytes.(length b, get b 0, sub b 1 2, sub_string b 0 1, cat b b, concat (make 1 '-') [b; b], extend b (-1) (-1), index b 'T', lowercase_ascii b, equal b (copy b));;
List.map why Bytes.[(fun () -> set b 5 'a'); (fun () -> blit b 1 b 0 5); (fun () -> fill b 1 5 'a')];;
let out = Buffer.create 1;;
for i = 1 to 12 do Buffer.add_string out (string_of_int i); Buffer.add_char out ' ' done; Buffer.add_buffer out out; Buffer.contents out;;
Buffer.(length out, nth out 2, sub out 2 3, (truncate out 3; add_substring out "abc" 1 2; add_bytes out b; to_bytes out));;
Buffer.clear out; Buffer.add_seq out (String.to_seq "xy"); List.of_seq (Buffer.to_seq out);;
Buffer.reset out; Buffer.add_char out 'z'; Buffer.contents out;;
List.map why Buffer.[(fun () -> ignore (nth out 1)); (fun () -> ignore (sub out 0 2)); (fun () -> truncate out 2); (fun () -> add_substring out "" 0 1)];;
