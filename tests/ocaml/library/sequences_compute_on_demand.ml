let naturals = Seq.unfold (fun n -> print_int n; Some (n, n + 1)) 0
let rec first n s = if n = 0 then [] else match s () with Seq.Nil -> [] | Seq.Cons (x, rest) -> x :: first (n - 1) rest;;
first 2 (Seq.map (( * ) 10) (Seq.filter (fun n -> n mod 2 = 1) naturals));;
first 3 (Seq.flat_map (fun n -> List.to_seq [n; n]) naturals);;
Seq.(fold_left ( + ) 0 (append (return 1) (cons 2 empty)), first 9 (concat (return (return 'a'))), first 1 (filter_map (fun n -> Some n) naturals));;
Seq.iter print_char (String.to_seq "ab\n"); Seq.empty ();;
