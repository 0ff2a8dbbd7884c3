(* A zero makes the product zero, so the multiplications that wait need not be done.
   Watch the exception pop them one by one, down to its handler. *)

exception Zero

let rec product = function
  | [] -> 1
  | 0 :: _ -> raise Zero
  | first :: rest -> first * product rest;;

try product [2; 3; 0; 5] with Zero -> 0;;
