let () =
  let n = read_int () in
  let long = read_line () in
  let x = input_line stdin in
  Printf.printf "%d %d %S %S\n" n (String.length long) x (read_line ());
  try ignore (read_line ()) with End_of_file -> print_endline "end of input"

let () =
  let out = open_out "notes.txt" in
  output_string out "one\n"; output_char out '\n'; Printf.fprintf out "%d %d\n" 2 3; close_out out;
  let out = open_out_gen [Open_wronly; Open_append] 0o644 "notes.txt" in
  output_substring out "the end" 4 3; close_out out

let () =
  let file = open_in "notes.txt" in
  let first = input_line file in
  let next = input_char file in
  let rest = really_input_string file (in_channel_length file - pos_in file) in
  close_in file;
  Printf.printf "%S %C %S\n" first next rest;
  Scanf.bscanf (Scanf.Scanning.open_in "notes.txt") "%s %d %d" (Printf.printf "%s %d %d\n");
  try ignore (open_in "absent.txt") with Sys_error why -> print_endline why
