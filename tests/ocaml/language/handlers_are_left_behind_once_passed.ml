let rec retry n = match if n < 3 then failwith "again" else n with n -> n | exception Failure _ -> retry (n + 1);;
retry 0;;
let later = try (fun () -> raise Exit) with Exit -> fun () -> 0;;
later ();;
let log = ref [] in
(try for i = 1 to 5 do (try if i mod 2 = 0 then raise Not_found with Not_found -> log := i :: !log); if i = 4 then raise Exit done with Exit -> ());
!log;;
1 + (try 10 + (try 100 + raise Exit with Not_found -> 0) with Exit -> 1000);;
try (try raise Exit with Exit -> raise Not_found) with Exit -> "first" | Not_found -> "second";;
try 5 mod 0 with error -> raise error;;
