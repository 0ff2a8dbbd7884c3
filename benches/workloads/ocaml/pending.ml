(* Twenty million calls that wait for a result. *)
let rec sum n = if n = 0 then 0 else n + sum (n - 1)
let () = print_int (sum 20_000_000)
