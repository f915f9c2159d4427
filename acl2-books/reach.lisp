; Judges what a user's term reaches once its macros are expanded. Raw Lisp, loaded after hooks.lisp.
;
; A term can do more than its logical meaning only through a function or a macro that has raw Lisp
; code of its own. ACL2 keeps lists of those. The ones named below are harmless; any other, known or
; not, is refused when it is translated. ACL2s's own events call the rest freely, so the judgement is
; of written symbols alone: those of the request or the book, and those that their macros add.

(in-package "ACL2")

(defparameter *harmless-raw-functions*
  '(len take member-equal assoc-equal rassoc-equal remove-equal position-equal subsetp-equal strip-cars
    strip-cdrs search-fn alphorder cons-with-hint zp zip zpf mod-expt nonnegative-integer-quotient
    boole$ mv-list return-last
    header array1p array2p aref1 aref2 aset1 aset2 compress1 compress2 flush-compress
    maybe-flush-and-compress1
    hons hons-copy hons-equal hons-equal-lite hons-get hons-acons hons-acons! make-fast-alist
    fast-alist-len fast-alist-free fast-alist-clean fast-alist-clean! fast-alist-fork fast-alist-fork!
    number-subtrees
    apply$-lambda apply$-prim
    binary-df* binary-df+ binary-df/ binary-df-log unary-df- unary-df/ unary-df-log df-abs-fn df-acos-fn
    df-acosh-fn df-asin-fn df-asinh-fn df-atan-fn df-atanh-fn df-cos-fn df-cosh-fn df-exp-fn df-expt-fn
    df-sin-fn df-sinh-fn df-sqrt-fn df-tan-fn df-tanh-fn df-pi df-rationalize df-string dfp from-df to-df
    df<-fn df=-fn df/=-fn
    ; These print, fail or wait.
    fmt-to-comment-window fmt-to-comment-window! fmt-to-comment-window+ fmt-to-comment-window!+
    hard-error throw-nonexec-error throw-or-attach-call check-print-base may-need-slashes-fn sleep
    ; Theories and syntaxp read the world and the goal with these.
    fgetprop sgetprop getprops has-propsp plist-worldp plist-worldp-with-formals state-p1 get-global
    boundp-global1 extend-current-theory longest-common-tail-length-rec untranslate untranslate-lst
    mfc-ancestors mfc-clause mfc-rdepth mfc-type-alist mfc-unify-subst mfc-world mfc-ts-fn mfc-ap-fn
    mfc-rw-fn mfc-rw+-fn mfc-relieve-hyp-fn))

; Raw Lisp compiles no part of a call of these that ACL2 has not translated.
(defparameter *harmless-raw-macros*
  '(and or cond case let* the the-mv mv mv-let er ec-call loop$ pand por plet pargs
    list list* append make-list concatenate intern search count member assoc rassoc remove
    remove-duplicates position subsetp digit-char-p
    + - * / 1+ 1- > <= >= logand logior logxor logeqv
    rest first second third fourth fifth sixth seventh eighth ninth tenth
    caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar caaddr
    cadaar cadadr caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr))

; (return-last 'key ...) calls the raw macro KEY.
(defparameter *harmless-raw-keys*
  '(progn mbe1-raw ec-call1-raw with-guard-checking1-raw time$1-raw with-prover-time-limit1-raw
    with-fast-alist-raw with-stolen-alist-raw fast-alist-free-on-exit-raw))

(defun symbol-table (symbols value &optional (table (make-hash-table :test 'eq)))
  (dolist (symbol symbols table)
    (setf (gethash symbol table) value)))

(defun raw-code-table (globals harmless)
  "Says :harmless or :suspect of each name that has raw code."
  (let ((raw (loop for global in globals append (f-get-global global *the-live-state*))))
    (symbol-table harmless :harmless (symbol-table raw :suspect))))

(defvar *raw-macros* (raw-code-table '(macros-with-raw-code) *harmless-raw-macros*))

; The functions that ACL2 takes over from Common Lisp are all pure.
(defvar *raw-functions*
  (raw-code-table '(program-fns-with-raw-code logic-fns-with-raw-code)
                  (append (remove (find-package "COMMON-LISP")
                                  (f-get-global 'logic-fns-with-raw-code *the-live-state*)
                                  :key #'symbol-package :test-not #'eq)
                          *harmless-raw-functions*)))

;;; Written symbols

; Nil while one of the system's books is included.
(defvar *written-symbols* nil)

(defun written-p (symbol)
  (and *written-symbols* (gethash symbol *written-symbols*)))

(defun note-written (form)
  (loop while (consp form) do (note-written (pop form)))
  (if (symbolp form) (setf (gethash form *written-symbols*) t)))

(around read-request ()
  (let ((request (proceed)))
    (setq *written-symbols* (make-hash-table :test 'eq))
    (note-written request)
    request))

(around include-book-fn (dir)
  (let ((*written-symbols* (and (not (eq dir :system)) *written-symbols*)))
    (proceed)))

(defun event-or-constant-p (form)
  "No term can run what stands in one of these."
  (and (consp form) (member (car form) '(quote make-event encapsulate progn with-output local))))

(defun note-added (expansion call)
  "What CALL has itself may be ACL2s's own code, in a macro that the user also wrote somewhere."
  (unless (event-or-constant-p expansion)
    (loop while (consp expansion)
          do (let ((part (pop expansion)))
               (unless (and (consp part) (loop for rest on call thereis (eq part (car rest))))
                 (note-added part call))))
    (when (and expansion (symbolp expansion) (not (written-p expansion)) (not (tree-occur-eq expansion call)))
      (note-written expansion))))

;;; Functions

; The body of each function that is known to reach nothing suspect.
(defvar *harmless-bodies* (make-hash-table :test 'eq))

(defun suspect-key (form)
  "FORM may be translated or not."
  (cond ((or (atom form) (eq (car form) 'quote)) nil)
        ((and (eq (car form) 'return-last) (consp (cdr form))
              (not (and (quotep (cadr form)) (member (unquote (cadr form)) *harmless-raw-keys*))))
         (cadr form))
        (t (loop while (consp form) thereis (suspect-key (pop form))))))

(defun suspect-reached (function world)
  "Some name with suspect raw code that a call of FUNCTION may come to, or nil."
  (let ((pending (list function)) (seen nil))
    (loop while pending
          do (let* ((name (pop pending))
                    (raw (gethash name *raw-functions*))
                    (body (and (not raw) (getpropc name 'unnormalized-body nil world))))
               (when (eq raw :suspect)
                 (return-from suspect-reached name))
               (unless (or (null body) (eq body (gethash name *harmless-bodies*)) (assoc name seen))
                 (push (cons name body) seen)
                 (let ((key (suspect-key body)))
                   (when key (return-from suspect-reached key)))
                 (setq pending (all-fnnames1 t (list body (guard name nil world)) pending)))))
    (loop for (name . body) in seen do (setf (gethash name *harmless-bodies*) body))))

(defun escape-message (written reached)
  (msg "calcert does not allow ~x0: it reaches outside ACL2's logic~#1~[~/, through ~x2~]."
       written (if (eq written reached) 0 1) reached))

; A function that returns state needs the live one, which no term of a user's is given.
(around translate11-call (fn bindings ctx wrld)
  (let ((reached (and (symbolp fn)
                      (written-p fn)
                      (not (member 'state (getpropc fn 'stobjs-out nil wrld)))
                      (suspect-reached fn wrld))))
    (if reached
        (values (or ctx t) (escape-message fn reached) bindings)
      (proceed))))

; Program mode checks no guards, so it can make what is no ACL2 object, and bind-free would prove with it.
(around ev-synp ()
  (multiple-value-bind (failed value latches) (proceed)
    (when (and (not failed) (consp value) (bad-lisp-objectp value))
      (er hard 'bind-free "This gave something that is no ACL2 object."))
    (values failed value latches)))

;;; Macros

; Only a definition is handed to raw Lisp as it was written.
(defvar *in-definition* nil)

(around chk-acceptable-defuns () (let ((*in-definition* t)) (proceed)))
(around defconst-fn () (let ((*in-definition* t)) (proceed)))
(around defmacro-fn () (let ((*in-definition* t)) (proceed)))

(defun judge-expansion (call failed expansion)
  (unless failed (note-added expansion call))
  (let ((key (and (not failed) (written-p 'return-last) (suspect-key expansion))))
    (if key (values t (escape-message (car call) key)) (values failed expansion))))

(around macroexpand1-cmp (x ctx)
  (let ((raw (gethash (car x) *raw-macros*)))
    (cond ((or (eq raw :harmless) (not (written-p (car x)))) (proceed))
          ((and raw *in-definition*) (values (or ctx t) (escape-message (car x) (car x))))
          ((event-or-constant-p x) (proceed))
          (t (multiple-value-call #'judge-expansion x (proceed))))))

(around macrolet-expand (x)
  (if *written-symbols* (multiple-value-call #'judge-expansion x (proceed)) (proceed)))
