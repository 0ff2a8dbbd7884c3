(* After a zero, the multiplications that wait are needless.
   Watch the exception pop them, down to its handler. *)

exception Zero

let rec product = function
  | [] -> 1
  | 0 :: _ -> raise Zero
  | first :: rest -> first * product rest;;

try product [2; 3; 0; 5] with Zero -> 0;;
