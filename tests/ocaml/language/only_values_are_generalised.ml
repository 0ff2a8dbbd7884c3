let id x = x
let weak = id id
let empty = List.rev []
let eta x = id id x;;
weak 1;;
weak "a";;
1 :: empty, "a" :: empty, eta 1, eta "a";;
let cell = ref None in cell := Some 1; cell := Some "a";;
let rec length = function [] -> 0 | _ :: rest -> 1 + length rest in length [1] + length ["a"];;
if true then 1;;
let f (x : 'a) (y : 'a) = x, y;;
