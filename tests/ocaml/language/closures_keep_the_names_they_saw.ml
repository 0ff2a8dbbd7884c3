let x = 1
let get () = x
let x = 2;;
get (), x;;
let x = 10 and y = x;;
let f n = n + 1
let f n = f (f n);;
f 0;;
let fs = Array.init 3 (fun i -> let count = ref i in fun () -> incr count; !count) in
let first = fs.(1) () in first, fs.(2) ();;
let ( + ) = ( - ) in 5 + 3;;
let print_int _ = "mine" in print_int 1;;
