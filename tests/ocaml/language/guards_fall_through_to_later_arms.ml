let test name b = print_string name; b
let f = function
  | n, _ when test "a" (n > 5) -> "big"
  | (0, k | k, 0) when test "b" (k > 0) -> "zero and " ^ string_of_int k
  | _, 0 -> "second zero"
  | _ -> "other";;
List.map f [6, 0; 0, 2; 3, 0; -1, 0; 1, 1];;
try raise (Failure "x") with Failure s when s = "y" -> 1 | Failure _ -> 2;;
try (try raise Exit with Exit when false -> 1) with Exit -> 2;;
(fun n -> match n with _ when n < 0 -> 0) 1;;
let sign = function -1 -> "minus" | 0 | 1 -> "small" | _ -> "?" in List.map sign [-1; 1; 2];;
match { contents = Some 1.5 } with { contents = Some (0. | 1.5 as x) } -> x | _ -> 0.;;
