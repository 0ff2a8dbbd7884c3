(* Every way to split the arguments of a call, of a known function and of an unknown one. *)
let f a b c = a * 100 + b * 10 + c
let g a = print_string "g"; fun b c -> f a b c
let h a b = print_string "h"; fun c -> f a b c
let show n = print_int n; print_char ' '
let each f = show (f 1 2 3); show ((f 1) 2 3); show ((f 1 2) 3); show (((f 1) 2) 3)
let () = List.iter each [f; g; h; (fun a -> f a); (fun a b -> h a b)]
let () = show ((f 4) 5 6); show (g 4 5 6); show (h 4 5 6); List.iter show (List.map (f 7 8) [1; 2])
let last x y = g x y y
let () = show (last 1 2)
let wide a b c d e f g h i j k l = a + b + c + d + e + f + g + h + i + j * k * l
let by_one w = let p = w 1 in let q = p 2 3 4 5 6 7 8 9 10 in q 11 12
let () = List.iter (fun w -> show (by_one w); show (w 1 2 3 4 5 6 7 8 9 10 11 12)) [wide; fun a -> wide a]
let rec loop n k = if n = 0 then fun x -> k + x else loop (n - 1) (k + 1)
let () = show (loop 10000 0 1)
