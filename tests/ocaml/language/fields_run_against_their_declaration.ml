type t = { a : int; b : int; c : int }
let say s v = print_string s; v
let r = { b = say "b" 2; a = say "a" 1; c = say "c" 3 };;
{ (say "r" r) with a = say "a" 0; c = say "c" 0 };;
match say "a" 1, say "b" 2 with x, y -> x - y;;
let pair = (say "a" 1, say "b" 2) in fst pair;;
for _ = say "a" 1 to say "b" 0 do () done;;
(say "f" succ) (say "x" 1);;
(say "a" [| 0 |]).(say "i" 0) <- say "v" 1;;
say "r" (ref 0) := say "v" 1;;
[| say "a" 1; say "b" 2 |], Some (say "c" 3 :: say "d" []);;
