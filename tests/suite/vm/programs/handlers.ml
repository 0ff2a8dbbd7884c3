(* What a handler reads stays alive and up to date, however the body ends. *)
exception Found of int * string
let first_over limit =
  let seen = ref [] and count = ref 0 and name = string_of_int limit in
  try
    while true do
      incr count; seen := !count :: !seen;
      if !count > limit then raise (Found (!count, "x"))
    done; ""
  with Found (n, s) -> Printf.sprintf "%s %s %d %d %d" name s n !count (List.length !seen)
let () = print_endline (first_over 30_000)
let rec nest n = if n = 0 then raise Not_found else try 1 + nest (n - 1) with Exit -> 0 | Not_found when n = 700 -> n
let () = print_int (nest 1000)
let attempt f = match f () with n -> string_of_int n | exception Division_by_zero -> "zero" | exception Invalid_argument s -> s
let () = List.iter (fun f -> print_endline (attempt f))
    [(fun () -> 1 / 0); (fun () -> min_int / -1); (fun () -> 5 mod (1 - 1)); (fun () -> [|1|].(-1)); (fun () -> Char.code "a".[1]);
     (fun () -> compare [attempt] [fun _ -> ""]); (fun () -> max_int + 1); (fun () -> max_int * 31 + 7); (fun () -> -7 lsr 1); (fun () -> - min_int)]
let rec count n = if n = 0 then "done" else match if n land 1 = 0 then raise Exit else n with _ -> count (n - 1) | exception Exit -> count (n - 1)
let () = print_endline (count 100_000)
let () = for i = max_int - 1 to max_int do print_int (i land 1) done; for i = min_int + 1 downto min_int do print_int (i land 1) done
