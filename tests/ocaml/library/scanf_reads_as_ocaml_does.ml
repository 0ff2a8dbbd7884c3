open Scanf;;
sscanf " 12  -3\n0x1f ff" " %d %d %i %x" (fun a b c d -> [a; b; c; d]);;
sscanf "1.5 -2e2 3 1.2345" "%f %f %f %.2f%d" (fun a b c d e -> a, b, c, d, e);;
sscanf "one two,three;x" "%s %s@,%[a-z];%c%!" (fun a b c d -> a, b, c, d);;
sscanf "a line\nrest" "%[^\n]\n%s%s" (fun a b c -> a, b, c);;
sscanf "12345 true \"a\\n\\065\" 'b' 50%" "%2d%_d %B %S %C %d%%%n" (fun a b c d e f -> a, b, c, d, e, f);;
let source = Scanning.from_string "1 2 3" in
let rec all () = match bscanf source " %d" Fun.id with n -> n :: all () | exception End_of_file -> [] in all ();;
sscanf "x" "%d" succ;;
sscanf "1;2" "%d,%d" ( + );;
sscanf "1x" "%d%!" succ;;
sscanf "." "%f" sqrt;;
sscanf "1" "%d" (fun _ -> failwith "mine" + 0);;
read_line ();;
