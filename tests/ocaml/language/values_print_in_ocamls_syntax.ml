type t = A | B of int | C of int * int | D of (int * int) | E of t | F of { x : float };;
[A; B (-1); C (-1, 2); D (1, 2); E A; E (B 1); F { x = -1. }];;
Some (Some (-1.5)), ref [|'\n'; '\''; '\200'|], "\"\t\r\b\127é", (), (fun x -> x + 1), Ok (1, 2);;
1e21, 1e-7, 0.1 +. 0.7, 100., -.infinity, 1. /. 3., 5e-324;;
Not_found, Failure "x", Bytes.of_string "b";;
List.init 400 Fun.id;;
let ( +++ ) a b = a + b and _unused = 1;;
let _ = 5;;
let () = ();;
