(* Floats that fit a word and floats that take a block, in registers, fields and across calls and collections. *)
type p = { mutable x : float; y : float }
let all = [0.; -0.; -2.5; 1e-20; 3e19; 4e19; 5e-324; infinity; neg_infinity; nan]
let show x = if x <> x then print_string "nan " else Printf.printf "%h " x
let () = List.iter (fun a -> List.iter (fun b ->
    show (a +. b); show (a *. b -. a /. b); show (sqrt (abs_float (-. a)));
    List.iter (fun t -> print_int (Bool.to_int t)) [a < b; a <= b; a = b; a <> b; a > b; not (a >= b); (a, 1) < (b, 2)];
    print_int (compare a b)) all; print_int (int_of_float a); print_newline ()) all
let grow start factor =
  let p = { x = start; y = factor } and sum = ref 0. and kept = Array.make 50 0. in
  for i = 0 to 40_000 do
    let next = p.x *. p.y in
    sum := !sum +. next; p.x <- next; kept.(i mod 50) <- (if i land 1 = 0 then next else !sum);
    (try let half = next /. 2. in sum := !sum +. half; if i mod 7 = 0 then raise Exit with Exit -> sum := !sum *. 1.0001)
  done;
  show !sum; show (Array.fold_left ( +. ) 0. kept)
let () = grow 1e-40 1.004; grow 1e100 0.999
let rec total n = if n = 0 then 1e30 else float n *. 1e25 +. total (n - 1)
let () = show (total 50_000); show (sin 1. +. 2. ** 200.)
let kind = function 0. -> "zero" | 1e100 -> "huge" | 1.5 -> "small" | _ -> "other"
let () = List.iter (fun x -> print_string (kind x)) [-0.; 1e100; 1.5; nan]
