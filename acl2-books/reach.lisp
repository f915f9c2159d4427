; Judges what a user's term reaches once its macros are expanded. Raw Lisp, loaded after hooks.lisp.
;
; A term can do more than its logical meaning only through a function or a macro that has raw Lisp
; code of its own. ACL2 keeps lists of those. The ones named below are harmless; any other, known or
; not, is refused. ACL2s's own events call the rest freely, so translation judges written symbols
; alone: those of the request or the book, and those that their macros add.

(in-package "ACL2")

(defparameter *harmless-raw-functions*
  '(len take member-equal assoc-equal rassoc-equal remove-equal position-equal subsetp-equal strip-cars
    strip-cdrs search-fn alphorder cons-with-hint zp zip zpf mod-expt nonnegative-integer-quotient
    boole$ mv-list return-last set-bad-lisp-consp-memoize
    header array1p array2p aref1 aref2 aset1 aset2 compress1 compress2 flush-compress
    maybe-flush-and-compress1
    hons hons-copy hons-equal hons-equal-lite hons-get hons-acons hons-acons! make-fast-alist
    fast-alist-len fast-alist-free fast-alist-clean fast-alist-clean! fast-alist-fork fast-alist-fork!
    number-subtrees
    apply$-lambda apply$-prim ilks-plist-worldp doppelganger-apply$-userfn doppelganger-badge-userfn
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
    mfc-rw-fn mfc-rw+-fn mfc-relieve-hyp-fn
    ; These have no raw code themselves, and nearly every hint calls one.
    theory-fn current-theory-fn universal-theory-fn function-theory-fn executable-counterpart-theory-fn
    union-theories-fn set-difference-theories-fn intersection-theories-fn union-current-theory-fn
    set-difference-current-theory-fn))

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

(defun mark-names (symbols value &optional (table (make-hash-table :test 'eq)))
  (dolist (symbol symbols table)
    (setf (gethash symbol table) value)))

(defun raw-code-table (globals harmless)
  "Says :harmless or :suspect of each name that has raw code."
  (let ((raw (loop for global in globals append (f-get-global global *the-live-state*))))
    (mark-names harmless :harmless (mark-names raw :suspect))))

(defvar *raw-macros* (raw-code-table '(macros-with-raw-code) *harmless-raw-macros*))

; The functions that ACL2 takes over from Common Lisp are all pure.
(defvar *raw-functions*
  (raw-code-table '(program-fns-with-raw-code logic-fns-with-raw-code)
                  (append (remove (find-package "COMMON-LISP")
                                  (f-get-global 'logic-fns-with-raw-code *the-live-state*)
                                  :key #'symbol-package :test-not #'eq)
                          *harmless-raw-functions*)))

; The symbols of the request or the book. Nil while ACL2s's own code is read, as from a system book.
(defvar *written-symbols* nil)

;;; Functions

(defun suspect-key (form)
  "The key of a return-last in FORM that is not harmless. FORM may be translated or not."
  (cond ((or (atom form) (eq (car form) 'quote)) nil)
        ((and (eq (car form) 'return-last) (consp (cdr form))
              (not (and (quotep (cadr form)) (member (unquote (cadr form)) *harmless-raw-keys*))))
         (if (quotep (cadr form)) (unquote (cadr form)) 'return-last))
        (t (loop while (consp form) thereis (suspect-key (pop form))))))

(defun translated-program (name world)
  "The world has only the source of a program. Nil if that is closed to users, as an evaluator's is."
  (let ((*written-symbols* nil)
        (source (cltl-def-from-name name world)))
    (multiple-value-bind (failed term)
        (translate-cmp (car (last source)) t nil t name world (default-state-vars nil))
      (and source (not failed) term))))

(defun code-run-by (name world)
  "A term with all the calls that running NAME makes, or nil if they are not known."
  (let ((attachment (cdr (attachment-pair name world))))
    (cond (attachment (list attachment))
          ((getpropc name 'unnormalized-body nil world))
          ; One with no event is being defined, by the very term that is judged.
          ((and (programp name world) (getpropc name 'absolute-event-number nil world))
           (translated-program name world))
          (t *nil*))))

; For each function that is known to reach nothing suspect, its version.
(defvar *harmless-versions* (make-hash-table :test 'eq))

(defun function-version (name world)
  "Changes if NAME is undone and defined again."
  (or (getpropc name 'unnormalized-body nil world) (getpropc name 'absolute-event-number 0 world)))

(defun suspect-reached (function world)
  "Some name with suspect raw code that a call of FUNCTION may come to, or nil."
  (let ((pending (list function)) (seen nil))
    (loop while pending
          do (let* ((name (pop pending))
                    (raw (gethash name *raw-functions*)))
               (when (eq raw :suspect)
                 (return-from suspect-reached name))
               (unless (or raw (eql (function-version name world) (gethash name *harmless-versions*))
                           (member name seen))
                 (push name seen)
                 (let* ((code (code-run-by name world))
                        (suspect (if code (suspect-key code) name)))
                   (when suspect (return-from suspect-reached suspect))
                   (setq pending (all-fnnames1 t (list code (guard name nil world)) pending))))))
    (dolist (name seen)
      (when (getpropc name 'absolute-event-number nil world)
        (setf (gethash name *harmless-versions*) (function-version name world))))))

(defun escape-message (written &optional (reached written))
  (format nil "calcert does not allow `~(~a~)`: it reaches outside ACL2's logic~@[, through `~(~a~)`~]."
          written (and (not (eq written reached)) reached)))

(defun refuse-translation (message ctx &optional bindings)
  "Also prints MESSAGE, since defdata and property keep translation errors to themselves."
  (format t "~&~%ACL2 Error in calcert:  ~a~%~%" message)
  (values (or ctx t) (msg "~s0" message) bindings))

;;; Written symbols

; Those that written macros have added to the term that is being translated.
(defvar *added-symbols* :outside-translation)

(defun written-p (symbol)
  (and *written-symbols*
       (or (gethash symbol *written-symbols*)
           (and (consp *added-symbols*) (member symbol *added-symbols*)))))

(defun note-written (form)
  "To write the name of a user's macro is to write all that is in it."
  (loop while (consp form) do (note-written (pop form)))
  (when (and (symbolp form) (not (shiftf (gethash form *written-symbols*) t)))
    (let ((world (w *the-live-state*)))
      (when (and (getpropc form 'macro-body nil world)
                 (> (getpropc form 'absolute-event-number 0 world) *last-installed-event*))
        (note-written (list (macro-args form world) (getpropc form 'macro-body nil world)))))))

(around read-request ()
  (let ((request (proceed)))
    (setq *written-symbols* (make-hash-table :test 'eq))
    (note-written request)
    request))

(around include-book-fn (dir)
  (let ((*written-symbols* (and (not (eq dir :system)) *written-symbols*)))
    (proceed)))

(defun note-added (expansion call)
  "What CALL has itself may be ACL2s's own code, in a macro that the user also wrote somewhere."
  (when (and (consp expansion) (not (eq (car expansion) 'quote)))
    (let ((head (car expansion)))
      (when (and (symbolp head) (not (written-p head)) (not (tree-occur-eq head call)))
        (push head *added-symbols*)))
    (loop while (consp expansion)
          do (let ((part (pop expansion)))
               (unless (loop for rest on call thereis (eq part (car rest)))
                 (note-added part call))))))

;;; Translation

(defun needs-live-state-p (function world)
  "No term of a user's is given the live state to change, and no proof can call a program."
  (and (member 'state (getpropc function 'stobjs-out nil world))
       (or (programp function world) (not (gethash function *written-symbols*)))))

(defun escape-in (term world)
  "A message if TERM, or a quoted lambda or syntaxp in it, calls a written function that reaches a suspect one."
  (labels ((in-name (name)
             (let ((reached (and (written-p name)
                                 (function-symbolp name world)
                                 (not (needs-live-state-p name world))
                                 (suspect-reached name world))))
               (and reached (escape-message name reached))))
           (in-lambda-object (x)
             (if (symbolp x) (in-name x) (loop while (consp x) thereis (in-lambda-object (pop x)))))
           (in-term (term)
             (cond ((atom term) nil)
                   ((eq (car term) 'quote)
                    (and (consp (cadr term)) (eq (car (cadr term)) 'lambda) (in-lambda-object (cadr term))))
                   ((and (eq (car term) 'synp) (quotep (fargn term 3))) (in-term (unquote (fargn term 3))))
                   (t (or (if (consp (car term)) (in-term (lambda-body (car term))) (in-name (car term)))
                          (some #'in-term (cdr term)))))))
    (in-term term)))

(around translate11 (ctx wrld)
  (if (or (listp *added-symbols*) (null *written-symbols*))
      (proceed)
    (let ((*added-symbols* nil))
      (multiple-value-bind (failed term bindings) (proceed)
        (let ((message (and (not failed) (escape-in term wrld))))
          (if message (refuse-translation message ctx bindings) (values failed term bindings)))))))

;;; Macros

; Only a definition is handed to raw Lisp as it was written.
(defvar *in-definition* nil)

(around translate-bodies () (let ((*in-definition* t)) (proceed)))
(around translate-guards () (let ((*in-definition* t)) (proceed)))
(around defconst-val () (let ((*in-definition* t)) (proceed)))

(defun raw-macro-escape (call)
  "ACL2 drops the keyword arguments that :allow-other-keys lets in, and raw Lisp runs them."
  (case (and *in-definition* (gethash (car call) *raw-macros*))
    (:suspect (escape-message (car call)))
    (:harmless (and (member :allow-other-keys call) (escape-message :allow-other-keys)))))

(around macroexpand1-cmp (x ctx)
  (let ((message (and (written-p (car x)) (raw-macro-escape x))))
    (cond (message (refuse-translation message ctx))
          ((or (not (listp *added-symbols*))
               (not (written-p (car x)))
               (eq (gethash (car x) *raw-macros*) :harmless))
           (proceed))
          (t (multiple-value-bind (failed expansion) (proceed)
               (let ((key (and (not failed) (suspect-key expansion))))
                 (unless failed (note-added expansion x))
                 (if key (refuse-translation (escape-message (car x) key) ctx) (values failed expansion))))))))

; As src/policy/macros.rs does for defmacro: a macro that could compute a symbol could call anything.
(defparameter *local-macro-functions*
  '(if not cons car cdr binary-append last butlast nth nthcdr take reverse len length endp atom null consp
    true-listp symbolp keywordp stringp integerp natp rationalp acl2-numberp zp eq eql equal = < binary-+
    binary-* unary-- xxxjoin))

(defun rearranges-p (term)
  "A constant is a quoted value by now, and may hold symbols that were computed."
  (labels ((all-written-p (x)
             (loop while (consp x) unless (all-written-p (pop x)) do (return-from all-written-p nil))
             (or (not (symbolp x)) (member x '(t nil quote)) (written-p x))))
    (cond ((atom term) t)
          ((eq (car term) 'quote) (all-written-p (cadr term)))
          (t (and (if (consp (car term))
                      (rearranges-p (lambda-body (car term)))
                    (member (car term) *local-macro-functions*))
                  (every #'rearranges-p (cdr term)))))))

(around macrolet-expand (lam ctx)
  (if (and (written-p 'macrolet) (not (rearranges-p (caddr lam))))
      (refuse-translation "calcert does not allow this `macrolet`: a macro may only rearrange its arguments."
                          ctx)
    (proceed)))

;;; Evaluation
;
; An instance of a theorem can call a function that no term names, and so can apply$.

(defun suspect-call-message (function arguments world)
  (let ((reached (and (logicp function world)
                      (not (member *the-live-state* arguments))
                      (suspect-reached function world))))
    (and reached (msg "~s0" (escape-message function reached)))))

(around ev-fncall-w-body (fn args w)
  (let ((message (suspect-call-message fn args w)))
    (if message (values t message) (proceed))))

(around ev-fncall (fn arg-values state latches)
  (let ((message (suspect-call-message fn arg-values (w state))))
    (if message (values t message latches) (proceed))))

(around apply$-prim (fn)
  (let ((message (and (gethash fn *apply$-prim-ht*) (suspect-call-message fn nil (w *the-live-state*)))))
    (if message (er hard! 'apply$ "~@0" message) (proceed))))
