(* Press Step to watch the last phrase run. The tab Calls goes from call to call.
   Write gives you room for a program of your own. *)

let rec sum list =
  match list with
  | [] -> 0
  | first :: rest -> first + sum rest;;

sum [1; 2; 3];;
