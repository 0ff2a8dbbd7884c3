let f = 7 and l = 8 and acc = 9;;
List.fold_left (fun sum x -> sum + x + f + l + acc) 0 [1]
(* expect --scope dynamic: 25 *)
