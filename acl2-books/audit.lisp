; Finds what was assumed rather than proved between two worlds. Raw Lisp, loaded after hooks.lisp.
;
; ACL2 marks each event whose proofs were skipped, whichever macro or setting skipped them, and the
; assumptions are read off those marks. Local events leave the world with their marks, so the first
; pass of every encapsulate and of certify-book is watched as it ends.

(in-package "ACL2")

(defun events-since (old-world &optional (world (w *the-live-state*)))
  "The event tuples that WORLD has beyond OLD-WORLD, oldest first."
  (let ((last (max-absolute-event-number old-world))
        (events nil))
    (tagbody
     next (setq world (scan-to-event world))
          (if (> (access-event-tuple-number (cddr (car world))) last)
              (progn (setq events (cons (cddr (car world)) events) world (cdr world))
                     (go next))))
    events))

(defun event-names (event)
  (let ((names (access-event-tuple-namex event)))
    (cond ((listp names) names) ((symbolp names) (list names)))))

(defun skipped-events (events)
  "An encapsulate only groups other events, and no proof can use an attachment."
  (remove-if (lambda (event) (member (access-event-tuple-type event) '(encapsulate defattach)))
             (remove-if-not #'access-event-tuple-skipped-proofs-p events)))

;;; Terms as people read them

; A file can add to this table, and could so print its own function as +.
(defvar *own-untranslations* (untrans-table (w *the-live-state*)))

(defun logical-term (term)
  "TERM without what only matters for execution. ACL2's own ways to rebuild a term also compute its
ground calls, after which any true ground statement would be any other."
  (cond ((or (atom term) (eq (car term) 'quote)) term)
        ((member (car term) '(return-last mv-list the-check)) (logical-term (car (last term))))
        ((atom (car term)) (cons (car term) (mapcar #'logical-term (cdr term))))
        (t (let ((formals (lambda-formals (car term)))
                 (body (logical-term (lambda-body (car term))))
                 (arguments (mapcar #'logical-term (cdr term))))
             (if (made-by-macro-p (lambda-body (car term)))
                 (substituted (pairlis$ formals arguments) body)
               (cons (make-lambda formals body) arguments))))))

(defun made-by-macro-p (lambda-body)
  "The binding is that of THE, or of an equality variant such as MEMBER."
  (and (consp lambda-body)
       (or (and (eq (car lambda-body) 'the-check) (atom (fourth lambda-body)))
           (and (eq (car lambda-body) 'return-last) (equal (second lambda-body) ''mbe1-raw)))))

(defun substituted (bindings term)
  (cond ((atom term) (or (cdr (assoc term bindings)) term))
        ((eq (car term) 'quote) term)
        (t (cons (car term) (mapcar (lambda (argument) (substituted bindings argument)) (cdr term))))))

(defun untranslated (term)
  (untranslate1 term nil *own-untranslations* nil (w *the-live-state*)))

(defun with-quotients (form)
  "(/ x 3) as it is written, and not as (* x (/ 3))."
  (case-match form
    (('quote . &) form)
    (('* dividend ('/ divisor))
     (if (rationalp divisor) `(/ ,(with-quotients dividend) ,divisor) (mapcar #'with-quotients form)))
    (& (if (true-listp form) (mapcar #'with-quotients form) form))))

(defun readable-term (term)
  (with-quotients (untranslated (logical-term term))))

;;; Assumptions

(defun theorem-and-corollaries (name world)
  "A rule class can carry a formula of its own, which is assumed along with the theorem."
  (remove-duplicates
   (cons (getpropc name 'theorem *t* world)
         (loop for class in (getpropc name 'classes nil world)
               when (cadr (assoc-keyword :corollary (cdr class))) collect it))
   :test #'equal :from-end t))

(defun suffixed (name suffix)
  (intern (concatenate 'string (symbol-name name) suffix) "ACL2S"))

(defun defining-equation (name world)
  (list 'equal (cons name (formals name world)) (getpropc name 'unnormalized-body nil world)))

(defun guard-assumptions (name world)
  "Verified guards let the prover run a function as raw Lisp, so they are assumed too."
  (let ((obligation (and (eq (symbol-class name world) :common-lisp-compliant)
                         (guard-theorem name :limited nil world *the-live-state*))))
    (and obligation
         (not (equal obligation *t*))
         (list (list (suffixed name "-GUARDS") obligation)))))

(defun termination-assumptions (name world)
  "Induction, type prescriptions and :termination-theorem rest on this, and the equation does not imply
it. Without a measure there is no formula for it."
  (when (eq name (car (getpropc name 'recursivep nil world)))
    (let ((conjecture (termination-theorem name world)))
      (list (list (suffixed name "-TERMINATES")
                  (if (and (consp conjecture) (eq (car conjecture) :failed))
                      (conjoin (loop for member in (getpropc name 'recursivep nil world)
                                     collect `(:terminates (,member ,@(formals member world)))))
                    conjecture)
                  :termination)))))

(defun event-assumptions (event world)
  (case (access-event-tuple-type event)
    ((defthm defaxiom)
     (let ((name (car (event-names event))))
       (list (list name (conjoin (theorem-and-corollaries name world))))))
    ((defun defuns)
     (mapcan (lambda (name)
               (and (logicp name world)
                    (cons (list name (defining-equation name world))
                          (append (termination-assumptions name world) (guard-assumptions name world)))))
             (event-names event)))
    (verify-guards
     (let ((name (cadr (access-event-tuple-form event))))
       (guard-assumptions (deref-macro-name name (macro-aliases world)) world)))))

(defun assumed-events (events)
  "A theorem that is skipped while a witness stands in for a function is a claim about that
witness, and may be false of it. Then nothing in that encapsulate has been proved."
  (let ((assumed (append (skipped-events events)
                         (remove 'defaxiom events :key #'access-event-tuple-type :test-not #'eq)))
        (earlier nil))
    (mapc (lambda (event)
            (if (and (eq (access-event-tuple-type event) 'encapsulate)
                     (cadr (access-event-tuple-form event)))
                (let ((inside (ldiff earlier (member (access-event-tuple-depth event) earlier
                                                     :key #'access-event-tuple-depth :test #'>=))))
                  (if (skipped-events inside) (setq assumed (append inside assumed)))))
            (setq earlier (cons event earlier)))
          events)
    (remove-if-not (lambda (event) (member event assumed)) events)))

(defun translated-assumptions (events)
  "Each is (name formula kind event-number)."
  (let* ((world (w *the-live-state*))
         (all (remove-duplicates
               (loop for event in (assumed-events events)
                     append (loop for (name formula kind) in (event-assumptions event world)
                                  collect (list name formula kind (access-event-tuple-number event))))
               :key #'cadr :test #'equal :from-end t)))
    (or (remove *t* all :key #'cadr :test #'equal) all)))

(defun assumptions-since (old-world)
  "A list of (name formula)."
  (mapcar (lambda (entry) (list (car entry) (readable-term (cadr entry))))
          (translated-assumptions (events-since old-world))))

;;; What cannot be listed

; Each entry is (world . event): a skipped local event of a first pass that started from that world.
(defvar *vanished* nil)

(defun local-skip (events)
  (find-if #'access-event-tuple-local-p (skipped-events events)))

(around process-embedded-events (caller)
  (let* ((before (w *the-live-state*))
         (proving (not (ld-skip-proofsp *the-live-state*)))
         (results (multiple-value-list (proceed)))
         (event (and proving
                     (not (car results))
                     (member caller '(encapsulate-pass-1 certify-book))
                     (local-skip (events-since before)))))
    (if event (setq *vanished* (acons before event *vanished*)))
    (values-list results)))

; What was introduced under skip-proofs itself, as opposed to replayed without proofs. Each entry is
; (name . functions that its unproved formulas mention).
(defvar *postulates* nil)

(defun unproved-formulas (event world)
  "A definition's equation is left out: an instance that needs it must prove it."
  (loop for (name formula) in (event-assumptions event world)
        unless (function-symbolp name world) collect formula))

(around install-event (ev-type)
  (multiple-value-prog1 (proceed)
    (let* ((state *the-live-state*)
           (event (and (get-global 'inside-skip-proofs state)
                       (member ev-type '(defthm defun defuns verify-guards))
                       (cddr (car (scan-to-event (w state)))))))
      (when (and event (eq (access-event-tuple-type event) ev-type))
        (pushnew (cons (event-label event) (all-fnnames-lst (unproved-formulas event (w state))))
                 *postulates* :test #'equal)))))

; ACL2 takes what was skipped to hold of every function that meets the proved constraints, so a
; functional instance can turn a harmless-looking postulate into nil.
(defvar *instantiated-postulate* nil)

(defun assumption-about (replaced world)
  "The name of one that depends on any of the REPLACED functions."
  (loop for (name . functions) in *postulates*
        for known = (remove-if-not (lambda (function) (function-symbolp function world)) functions)
        when (and (not (new-namep name world)) (intersection replaced (instantiable-ancestors known world nil)))
        return name))

(around translate-lmi/functional-instance (substn wrld)
  (let ((replaced (mapcar (lambda (pair) (deref-macro-name (car pair) (macro-aliases wrld)))
                          (remove-if-not #'consp (true-list-fix substn)))))
    (setq *instantiated-postulate* (or (assumption-about replaced wrld) *instantiated-postulate*)))
  (proceed))

(defun event-label (event)
  (or (car (event-names event)) (cadr (access-event-tuple-form event))))

(defun vanished-skip (old-world)
  "Consumes what has been seen so far, and judges the first passes that extended OLD-WORLD."
  (cdr (find-if (lambda (entry) (tailp old-world (car entry))) (shiftf *vanished* nil))))

(defun program-mode-fallback (events)
  "defdata and definec define helpers in program mode, but only a fallback has :normalize."
  (find-if (lambda (event)
             (and (eq (access-event-tuple-type event) 'defun)
                  (tree-occur-eq :normalize (access-event-tuple-form event))
                  (programp (event-label event) (w *the-live-state*))))
           (remove :program events :key #'access-event-tuple-symbol-class :test-not #'eq)))

(defun new-entries (global old-world world)
  (let ((old (global-val global old-world))
        (new (global-val global world)))
    (and (not (eq old new)) (set-difference-equal new old))))

(defun foreign-trust-tag (old-world world)
  "defdata uses one of ACL2s's tags in the user's own file. No other book may use any."
  (find-if (lambda (entry)
             (let ((old (assoc (car entry) (global-val 'ttags-seen old-world))))
               (or (null old) (some #'sysfile-p (set-difference-equal (cdr entry) (cdr old))))))
           (new-entries 'ttags-seen old-world world)))

(defun unproved-book (old-world world)
  "An entry is (full-name user-name short-name annotations . hash), with no hash if uncertified."
  (find-if (lambda (entry)
             (and (sysfile-p (car entry))
                  (or (null (cddddr entry)) (cdr (assoc :skipped-proofsp (cadddr entry))))))
           (new-entries 'include-book-alist-all old-world world)))

(defun unlisted-trust-since (old-world)
  "Why the events since OLD-WORLD must be rejected, or nil."
  (let* ((world (w *the-live-state*))
         (events (events-since old-world))
         (found nil))
    (cond ((setq found (or (vanished-skip old-world) (local-skip events)))
           (format nil "the proof of ~(~a~) is skipped locally, so it cannot be listed as an assumption"
                   (event-label found)))
          ((setq found (program-mode-fallback events))
           (format nil "ACL2s could not admit ~(~a~) to the logic, and defined it in program mode"
                   (event-label found)))
          ((setq found (shiftf *instantiated-postulate* nil))
           (format nil "a functional instance could apply the assumption ~(~a~) to any function" found))
          ((setq found (foreign-trust-tag old-world world))
           (format nil "the trust tag ~(~s~) is used beyond ACL2s's own books" (car found)))
          ((setq found (unproved-book old-world world))
           (format nil "the book ~a is not certified, or skips proofs" (cadr found)))
          ((global-val 'redef-seen world) "redefinition is switched on"))))

;;; Tests hold terms

(defun refuse-unless-term (form)
  "check and check= evaluate with state, where a macro such as defaxiom or ld would take effect."
  (multiple-value-bind (failed message)
      (translate-cmp form t nil t 'check (w *the-live-state*) (default-state-vars nil))
    (cond (failed (er hard 'check "~@0" message))
          ((member 'state (all-vars message)) (er hard 'check "A test cannot use state.")))))

(around acl2s::fcheck (form)
  (refuse-unless-term form)
  (proceed))

(around acl2s::fcheck= (form1 form2)
  (refuse-unless-term form1)
  (refuse-unless-term form2)
  (proceed))
