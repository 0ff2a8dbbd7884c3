; An error that ends a phrase. Its message is the whole report.
.class public final Failure
.super java/lang/RuntimeException

.field public final status I

; The last two arguments of the superclass's constructor turn off the stack trace.
.method public <init>(Ljava/lang/String;I)V
    .limit stack 5
    .limit locals 3
    aload_0
    aload_1
    aconst_null
    iconst_0
    iconst_0
    invokespecial java/lang/RuntimeException/<init>(Ljava/lang/String;Ljava/lang/Throwable;ZZ)V
    aload_0
    iload_2
    putfield Failure/status I
    return
.end method

; at(report, status, place): a failure with a line and column to blame.
.method public static at(Ljava/lang/String;ILjava/lang/String;)LFailure;
    .limit stack 4
    .limit locals 3
    new Failure
    dup
    aload_0
    ldc "\n --> "
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    getstatic Host/source Ljava/lang/String;
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    ldc ":"
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    aload_2
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    iload_1
    invokespecial Failure/<init>(Ljava/lang/String;I)V
    areturn
.end method

; ofLimit(message): a limit that no one place is to blame for.
.method public static ofLimit(Ljava/lang/String;)LFailure;
    .limit stack 4
    .limit locals 1
    new Failure
    dup
    ldc "error[limit]: "
    aload_0
    invokevirtual java/lang/String/concat(Ljava/lang/String;)Ljava/lang/String;
    iconst_3
    invokespecial Failure/<init>(Ljava/lang/String;I)V
    areturn
.end method
