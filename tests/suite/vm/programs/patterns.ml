(* Decision trees, against every value of a small type. *)
type t = A | B | C of t | D of t * t | E of { tag : char; mutable rest : t list }
let rec values n = if n = 0 then [A; B] else
    let less = values (n - 1) in
    A :: B :: List.concat_map (fun x -> C x :: E { tag = 'k'; rest = [x] } :: E { tag = '0'; rest = [] } :: List.map (fun y -> D (x, y)) less) less
let rec size = function A -> 1 | B -> 2 | C x -> 3 + size x | D (x, y) -> size x + 2 * size y | E { rest; _ } -> List.length rest
let pick a b = match a, b with
  | (A | B), (A | B) -> 0
  | D (C x, _), A | B, D (_, C x) | C (C x), _ -> size x
  | x, (C _ as y) when size x > size y -> 100
  | E { tag = 'a' .. 'j' | 'l' .. 'z'; _ }, _ -> 200
  | E { tag = 'k'; rest = [ (D _ | A) as x ] }, D (y, (A | C B)) -> size x - size y
  | _, E { rest = []; tag } when tag < '5' -> 300
  | D (x, y), D (z, _) -> size x + size y + size z
  | _ -> -1
let all = values 2
let () = print_int (List.fold_left (fun n a -> List.fold_left (fun n b -> (n * 31 + pick a b) land 0xffffff) n all) 0 all)
let number = function 0 -> 'a' | 1 | 2 | -5 -> 'b' | 4611686018427387903 -> 'c' | -4611686018427387904 -> 'd' | 1000 -> 'e' | _ -> '.'
let () = List.iter (fun n -> print_char (number n)) [0; 1; 2; 3; -5; -4; max_int; min_int; 999; 1000]
let shape = function [||], _ -> "empty" | [|"a"; x|], { contents = Some (_, true) } -> x | [|"" | "abcdefgh"|], _ -> "one" | whole -> string_of_int (Array.length (fst whole))
let () = List.iter (fun a -> print_string (shape (a, ref (Some ((), true))))) [[||]; [|"a"; "b"|]; [|"abcdefgh"|]; [|"abcdefgh\000"|]; [|"b"; "b"|]]
(* One tree for all these arms would have thousands of leaves. *)
let pairs = function
  | 1,1,_,_,_,_,_,_,_,_,_,_,_,_ -> 1 | _,_,1,1,_,_,_,_,_,_,_,_,_,_ -> 2 | _,_,_,_,1,1,_,_,_,_,_,_,_,_ -> 3
  | 2,_,_,_,_,_,_,_,_,_,_,_,_,x | _,2,_,_,_,_,_,_,_,_,_,_,x,_ | _,_,2,_,_,_,_,_,_,_,_,x,_,_ -> x
  | _,_,_,_,_,_,1,1,_,_,_,_,_,_ -> 4 | _,_,_,_,_,_,_,_,1,1,_,_,_,_ -> 5 | 3,_,3,_,3,_,3,_,3,_,3,_,3,_ -> 6 | _,3,_,3,_,3,_,3,_,3,_,3,_,3 -> 7 | _ -> 0
let () = for n = 0 to 99 do let d k = (n * n * k + n) / k mod 4 in print_int (pairs (d 1, d 2, d 3, d 4, d 5, d 6, d 7, d 8, d 9, d 10, d 11, d 12, d 13, d 14)) done
