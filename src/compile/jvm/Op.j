; The operators that can fail. The last argument of each is the line and column to blame.
.class public final Op
.super java/lang/Object

.method public static sum(JJLjava/lang/String;)J
    .limit stack 4
    .limit locals 5
    .catch java/lang/ArithmeticException from Try to Overflow using Overflow
  Try:
    lload_0
    lload_2
    invokestatic java/lang/Math/addExact(JJ)J
    lreturn
  Overflow:
    aload 4
    invokestatic Op/overflow(Ljava/lang/String;)LFailure;
    athrow
.end method

.method public static diff(JJLjava/lang/String;)J
    .limit stack 4
    .limit locals 5
    .catch java/lang/ArithmeticException from Try to Overflow using Overflow
  Try:
    lload_0
    lload_2
    invokestatic java/lang/Math/subtractExact(JJ)J
    lreturn
  Overflow:
    aload 4
    invokestatic Op/overflow(Ljava/lang/String;)LFailure;
    athrow
.end method

.method public static prod(JJLjava/lang/String;)J
    .limit stack 4
    .limit locals 5
    .catch java/lang/ArithmeticException from Try to Overflow using Overflow
  Try:
    lload_0
    lload_2
    invokestatic java/lang/Math/multiplyExact(JJ)J
    lreturn
  Overflow:
    aload 4
    invokestatic Op/overflow(Ljava/lang/String;)LFailure;
    athrow
.end method

.method public static minus(JLjava/lang/String;)J
    .limit stack 5
    .limit locals 3
    lconst_0
    lload_0
    aload_2
    invokestatic Op/diff(JJLjava/lang/String;)J
    lreturn
.end method

; ldiv wraps on the least integer and -1, so that divisor is set apart.
.method public static div(JJLjava/lang/String;)J
    .limit stack 5
    .limit locals 5
    lload_2
    ldc2_w -1
    lcmp
    ifeq ByMinusOne
    lload_0
    lload_2
    aload 4
    invokestatic Op/divisor(JLjava/lang/String;)J
    ldiv
    lreturn
  ByMinusOne:
    lload_0
    aload 4
    invokestatic Op/minus(JLjava/lang/String;)J
    lreturn
.end method

.method public static mod(JJLjava/lang/String;)J
    .limit stack 5
    .limit locals 5
    lload_0
    lload_2
    aload 4
    invokestatic Op/divisor(JLjava/lang/String;)J
    lrem
    lreturn
.end method

; checkReady(ready, name, place): a name of a declrec must have its value.
.method public static checkReady(ZLjava/lang/String;Ljava/lang/String;)V
    .limit stack 3
    .limit locals 3
    iload_0
    ifeq TooEarly
    return
  TooEarly:
    ldc "error[unbound]: "
    aload_1
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    ldc " is used before its right side has finished"
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    iconst_1
    aload_2
    invokestatic Failure/at(Ljava/lang/String;ILjava/lang/String;)LFailure;
    athrow
.end method

; Gives back any integer but zero.
.method private static divisor(JLjava/lang/String;)J
    .limit stack 4
    .limit locals 3
    lload_0
    lconst_0
    lcmp
    ifeq Zero
    lload_0
    lreturn
  Zero:
    ldc "error[division]: division by zero"
    iconst_1
    aload_2
    invokestatic Failure/at(Ljava/lang/String;ILjava/lang/String;)LFailure;
    athrow
.end method

.method private static overflow(Ljava/lang/String;)LFailure;
    .limit stack 3
    .limit locals 1
    ldc "error[limit]: the result does not fit in 64 bits"
    iconst_3
    aload_0
    invokestatic Failure/at(Ljava/lang/String;ILjava/lang/String;)LFailure;
    areturn
.end method
