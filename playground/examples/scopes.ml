(* Which rate does price use? Turn on Two runs, and go to
   the first difference. Then look at the links under Calls. *)

let rate = 2
let price amount = amount * rate

let bill amount =
  let rate = 10 in
  price amount + rate;;

bill 7;;
