let five a b c d e = [a; b; c; d; e]
let two = five 1 2
let four = two 3 4;;
four 5, two 6 7 8, four 9;;
let id x = x;;
id id id succ 1;;
let rec count n = if n = 0 then fun total -> total else fun total -> count (n - 1) (total + n);;
count 4 0;;
let choose b = function 0 -> "zero" | n when b -> string_of_int n | _ -> "other";;
List.map (choose true) [0; 1], List.map (( ^ ) "a") ["b"], List.fold_left max min_int [2; 3];;
List.map (fun f -> f 6 3) [( + ); ( / ); ( mod ); compare];;
