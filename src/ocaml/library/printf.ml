(* Formatted output. When a program runs a format is its string, and this file reads it from left to right. The type
   checker has seen to it that each argument fits its conversion, which is what makes the casts safe. *)

let size = Primitive.string_length
let char_at = Primitive.string_get
let from s i = Primitive.string_sub s i (size s - i)
let repeat n c = Primitive.string_make (if n > 0 then n else 0) c

(* What stands between the % and the letter of a conversion. A [precision] of -1 is none. *)
type style = { left : bool; zeros : bool; sign : string; alternate : bool; width : int; precision : int }

let plain = { left = false; zeros = false; sign = ""; alternate = false; width = 0; precision = -1 }

let pad style s =
  if size s >= style.width then s
  else if style.left then s ^ repeat (style.width - size s) ' '
  else repeat (style.width - size s) ' ' ^ s

(* Zeros go between a number's sign and its digits. *)
let pad_number style prefix digits =
  if style.zeros && not style.left then prefix ^ repeat (style.width - size prefix - size digits) '0' ^ digits
  else pad style (prefix ^ digits)

(* The digits of all 63 bits of [n], in an even base. *)
let rec unsigned base n =
  let higher = (n lsr 1) / (base / 2) in
  let digit = Primitive.string_sub "0123456789abcdef" (n - (higher * base)) 1 in
  if higher = 0 then digit else unsigned base higher ^ digit

let rec in_threes digits =
  let front = size digits - 3 in
  if front <= 0 then digits else in_threes (Primitive.string_sub digits 0 front) ^ "_" ^ from digits front

let integer style letter n =
  let prefix, digits =
    match letter with
    | 'd' | 'i' -> if n < 0 then ("-", from (string_of_int n) 1) else (style.sign, string_of_int n)
    | 'x' -> ((if style.alternate && n <> 0 then "0x" else ""), unsigned 16 n)
    | 'X' -> ((if style.alternate && n <> 0 then "0X" else ""), String.uppercase_ascii (unsigned 16 n))
    | 'o' -> ("", (if style.alternate && n <> 0 then "0" else "") ^ unsigned 8 n)
    | _ -> ("", unsigned 10 n)
  in
  let digits = if style.precision = 0 && n = 0 then "" else repeat (style.precision - size digits) '0' ^ digits in
  let digits = match letter with ('d' | 'i' | 'u') when style.alternate -> in_threes digits | _ -> digits in
  pad_number (if style.precision < 0 then style else { style with zeros = false }) prefix digits

let floating style letter x =
  let digits kind usual = Primitive.format_float kind (if style.precision < 0 then usual else style.precision) x in
  let finite = x -. x = 0. in
  let text =
    match letter with
    | 'F' when not finite -> if x > 0. then "infinity" else if x < 0. then "neg_infinity" else "nan"
    | 'F' when style.alternate -> digits 'h' (-1)
    | 'F' -> let s = digits 'g' 12 in if String.contains s '.' || String.contains s 'e' then s else s ^ "."
    | 'h' -> digits 'h' (-1)
    | 'H' -> String.uppercase_ascii (digits 'h' (-1))
    | _ -> digits letter 6
  in
  if char_at text 0 = '-' then pad_number style "-" (from text 1)
  else pad_number style (if letter = 'F' && not finite then "" else style.sign) text

(* The output so far, last piece first. Nothing is written until the last argument has come. *)
type ('target, 'result) pieces =
  | Start
  | Text of ('target, 'result) pieces * string
  | Printer of ('target, 'result) pieces * ('target -> 'result)
  | Flush of ('target, 'result) pieces

let rec next_percent s i = if i = size s || char_at s i = '%' then i else next_percent s (i + 1)
let rec after_digits s i = match char_at s i with '0' .. '9' -> after_digits s (i + 1) | _ -> i
let rec number s i stop n = if i = stop then n else number s (i + 1) stop ((10 * n) + int_of_char (char_at s i) - 48)

(* Reads the format [s] from [i] on. It gives a function if an argument is wanted, and else what [finish] gives. *)
let rec read finish s i pieces =
  let stop = next_percent s i in
  let pieces = if stop = i then pieces else Text (pieces, Primitive.string_sub s i (stop - i)) in
  if stop = size s then finish pieces else conversion finish s (stop + 1) pieces plain

and conversion finish s i pieces style =
  let next = i + 1 in
  match char_at s i with
  | '-' -> conversion finish s next pieces { style with left = true }
  | '0' -> conversion finish s next pieces { style with zeros = true }
  | '+' -> conversion finish s next pieces { style with sign = "+" }
  | ' ' -> conversion finish s next pieces (if style.sign = "" then { style with sign = " " } else style)
  | '#' -> conversion finish s next pieces { style with alternate = true }
  | '1' .. '9' ->
    let stop = after_digits s i in
    conversion finish s stop pieces { style with width = number s i stop 0 }
  | '*' -> Primitive.cast (fun n -> conversion finish s next pieces { style with width = abs n; left = style.left || n < 0 })
  | '.' when char_at s next = '*' -> Primitive.cast (fun n -> conversion finish s (i + 2) pieces { style with precision = abs n })
  | '.' ->
    let stop = after_digits s next in
    conversion finish s stop pieces { style with precision = number s next stop 0 }
  | '%' -> read finish s next (Text (pieces, "%"))
  | '@' -> read finish s next (Text (pieces, "@"))
  | ',' -> read finish s next pieces
  | '!' -> read finish s next (Flush pieces)
  | 'a' -> Primitive.cast (fun print x -> read finish s next (Printer (pieces, fun target -> print target x)))
  | 't' -> Primitive.cast (fun print -> read finish s next (Printer (pieces, print)))
  | 'd' when style == plain -> Primitive.cast (fun n -> read finish s next (Text (pieces, string_of_int n)))
  | 's' -> Primitive.cast (fun text -> read finish s next (Text (pieces, pad style text)))
  | 'S' -> Primitive.cast (fun text -> read finish s next (Text (pieces, pad style ("\"" ^ String.escaped text ^ "\""))))
  | 'c' -> Primitive.cast (fun c -> read finish s next (Text (pieces, repeat 1 c)))
  | 'C' -> Primitive.cast (fun c -> read finish s next (Text (pieces, "'" ^ Char.escaped c ^ "'")))
  | 'b' | 'B' -> Primitive.cast (fun b -> read finish s next (Text (pieces, pad style (string_of_bool b))))
  | ('f' | 'F' | 'e' | 'E' | 'g' | 'G' | 'h' | 'H') as letter ->
    Primitive.cast (fun x -> read finish s next (Text (pieces, floating style letter x)))
  | letter -> Primitive.cast (fun n -> read finish s next (Text (pieces, integer style letter n)))

let gather format finish = Primitive.cast (read finish (string_of_format format) 0 Start)

(* Channels *)

let rec write channel = function
  | Start -> ()
  | Text (earlier, s) -> write channel earlier; output_string channel s
  | Printer (earlier, print) -> write channel earlier; print channel
  | Flush earlier -> write channel earlier; flush channel

let kfprintf k channel format = gather format (fun pieces -> write channel pieces; k channel)
let fprintf channel format = gather format (write channel)
let printf format = fprintf stdout format
let eprintf format = fprintf stderr format

(* Strings and buffers *)

let rec texts = function
  | Start -> []
  | Text (earlier, s) -> s :: texts earlier
  | Printer (earlier, print) -> let before = texts earlier in print () :: before
  | Flush earlier -> texts earlier

let rec reverse onto = function [] -> onto | s :: rest -> reverse (s :: onto) rest
let join pieces = String.concat "" (reverse [] (texts pieces))
let ksprintf k format = gather format (fun pieces -> k (join pieces))
let kprintf = ksprintf
let sprintf format = gather format join

let rec add buffer = function
  | Start -> ()
  | Text (earlier, s) -> add buffer earlier; Buffer.add_string buffer s
  | Printer (earlier, print) -> add buffer earlier; print buffer
  | Flush earlier -> add buffer earlier

let kbprintf k buffer format = gather format (fun pieces -> add buffer pieces; k buffer)
let bprintf buffer format = gather format (add buffer)

(* These take their arguments and print nothing. *)

let ikfprintf k target format = gather format (fun _ -> k target)
let ifprintf _ format = gather format ignore
let ikbprintf = ikfprintf
let ibprintf = ifprintf
