(* Six queens on a board, so that none attacks another. A search that fails backs out by an exception. *)

exception Dead_end

let size = 6

(* [placed] has the column of the queen in each earlier row, the nearest row first. *)
let is_safe column placed =
  let rec from distance = function
    | [] -> true
    | other :: rest -> other <> column && abs (other - column) <> distance && from (distance + 1) rest
  in
  from 1 placed

let rec solve placed column =
  if List.length placed = size then List.rev placed
  else if column = size then raise Dead_end
  else if not (is_safe column placed) then solve placed (column + 1)
  else try solve (column :: placed) 0 with Dead_end -> solve placed (column + 1)

let () =
  let row queen = String.init size (fun column -> if column = queen then 'Q' else '.') in
  List.iter (fun queen -> print_endline (row queen)) (solve [] 0)

(* expect: .Q.... | ...Q.. | .....Q | Q..... | ..Q... | ....Q. *)
