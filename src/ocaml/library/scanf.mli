exception Scan_failure of string

module Scanning : sig
  type in_channel
  type scanbuf = in_channel
  val stdin : in_channel
  val stdib : in_channel
  val from_string : string -> in_channel
  val from_function : (unit -> char) -> in_channel
  val from_channel : Stdlib.in_channel -> in_channel
  val open_in : string -> in_channel
  val from_file : string -> in_channel
  val close_in : in_channel -> unit
  val end_of_input : in_channel -> bool
  val beginning_of_input : in_channel -> bool
end

type ('a, 'b, 'c, 'd) scanner = ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd, 'd) format6 -> 'c

val bscanf : Scanning.in_channel -> ('a, 'b, 'c, 'd) scanner
val sscanf : string -> ('a, 'b, 'c, 'd) scanner
val scanf : ('a, 'b, 'c, 'd) scanner
val kscanf : Scanning.in_channel -> (Scanning.in_channel -> exn -> 'd) -> ('a, 'b, 'c, 'd) scanner
val ksscanf : string -> (Scanning.in_channel -> exn -> 'd) -> ('a, 'b, 'c, 'd) scanner
val unescaped : string -> string
