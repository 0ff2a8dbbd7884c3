exception Stop of int
let rec down n = if n = 0 then raise (Stop 3) else (try down (n - 1) with Exit -> 0) + n;;
(try 1 + down 20 + 1000 with Stop n when n > 5 -> 0 | Stop n -> n) + 10;;
match down 2 with exception Stop n -> n | n when n > 0 -> 1 | _ -> 2;;
try (match 1 with exception Exit -> 0 | _ -> raise Exit) with Exit -> 7;;
try down 1 with Not_found -> 0
(* expect: 13 | 3 | 7 | error[exception] *)
(* expect --tail-calls keep: 13 | 3 | 7 | error[exception] *)
