type kind = Number | Truth | Collection | Step | Test

let pick choices = List.nth choices (Random.int (List.length choices))
let some () = List.init (Random.int 4) ignore
let attempt work = try work () with _ -> "error"
let listed texts = "{" ^ String.concat " " (List.sort compare texts) ^ "}"
