(* Step each of the last two phrases under Calls, and choose
   "reuse frames". fold_left then needs one record.
   fold_right still needs one for each item. *)

let rec fold_left f total = function
  | [] -> total
  | first :: rest -> fold_left f (f total first) rest

let rec fold_right f list total =
  match list with
  | [] -> total
  | first :: rest -> f first (fold_right f rest total)

let minus a b = a - b;;

fold_left minus 100 [1; 2; 3];;
fold_right minus [1; 2; 3] 100;;
