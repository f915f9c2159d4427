; Moves a process from world to world. Raw Lisp, loaded after queries.lisp.
;
; A form can add one thing when it is proved and another when its proofs are skipped: ACL2s's macros
; try alternatives until one is proved, and skipping proofs skips local events. So each step between
; worlds has a fingerprint, and a process that repeats the step must arrive at the same one.

(in-package "ACL2")

;;; Fingerprints

; These say what is true, and how the prover goes about it. The other properties follow from them, or
; record how an event was submitted.
(defvar *fingerprinted-properties*
  '(theorem classes formals unnormalized-body constraint-lst constrainedp const macro-args macro-body
    guard symbol-class def-bodies induction-machine type-prescriptions theory table-alist))

(deftype digest () '(unsigned-byte 62))

(declaim (inline mix-digests))
(defun mix-digests (x y)
  (declare (type digest x y))
  (let ((product (ldb (byte 62 0) (+ (* x 2862933555777941757) y 1))))
    (ldb (byte 62 0) (* (logxor product (ash product -29)) 3935559000370003845))))

(defun digest-of (x known)
  "The same in every process. KNOWN holds the lists met so far, since a small value can share a lot."
  (cond ((atom x) (sxhash x))
        ((gethash x known))
        (t (let ((digest 0) (rest x))
             (loop while (consp rest) do (setq digest (mix-digests digest (digest-of (pop rest) known))))
             (setf (gethash x known) (mix-digests digest (sxhash rest)))))))

(defun enabled-rules-digest (world)
  (let ((digest 0))
    (dolist (rune (global-val 'current-theory world) digest)
      (setq digest (mix-digests (mix-digests digest (sxhash (the symbol (car rune))))
                                (sxhash (the symbol (cadr rune))))))))

(defun properties-set-since (old-world)
  "The latest (name property . value) of each fingerprinted property that has been set."
  (let ((seen (make-hash-table :test 'eq)))
    (loop for rest on (current-world)
          for (name property) = (car rest)
          until (eq rest old-world)
          when (and (member property *fingerprinted-properties*) (not (member property (gethash name seen))))
          do (push property (gethash name seen))
          and collect (car rest))))

(defun unchanged-table-p (triple old-world)
  "An encapsulate that is proved sets some tables back to what they were."
  (and (eq (cadr triple) 'table-alist)
       (equal (cddr triple) (sgetprop (car triple) 'table-alist nil 'uninstalled old-world))))

(defun fingerprint-since (old-world)
  "A digest of all that is new, and then the new theorems, functions, macros and constants by name."
  (let ((known (make-hash-table :test 'eq))
        (digest (enabled-rules-digest (current-world)))
        (names nil))
    (dolist (triple (properties-set-since old-world) (cons digest names))
      (unless (unchanged-table-p triple old-world)
        (setq digest (logxor digest (digest-of triple known))))
      (when (member (cadr triple) '(theorem formals macro-body const))
        (push (car triple) names)))))

;;; Requests. Each that answers :ok leaves its process in the new world.

; The worlds that have been left behind, newest first.
(defvar *earlier-worlds* nil)

(defun advance (function)
  "Gives the reply of FUNCTION, which takes the old world. That world is back unless the reply is :ok."
  (let* ((world (current-world))
         (reply (funcall function world)))
    (if (eq (car reply) :ok)
        (push world *earlier-worlds*)
      (set-w! world *the-live-state*))
    reply))

(define-request :rewind (count)
  (set-w! (nth (1- count) *earlier-worlds*) state)
  (setq *earlier-worlds* (nthcdr count *earlier-worlds*))
  '(:ok))

(define-request :extend (events)
  (advance (lambda (world)
             (declare (ignore world))
             (outcome (assume-events events)))))

(define-request :assume (events)
  (advance (lambda (world)
             (if (assume-events events) (list :ok (fingerprint-since world)) '(:failed)))))

(defun last-expansion (form)
  "FORM with the results of its make-events, such as the measure that CCG found."
  (let ((expansion (access-command-tuple-last-make-event-expansion (cddar (current-world)))))
    (cond ((null expansion) form)
          ((eq (car expansion) 'with-prover-step-limit) (car (last expansion)))
          (t expansion))))

(defun admit-form (form steps)
  ; What the audit noticed during earlier requests is not this form's doing.
  (setq *vanished* nil *instantiated-postulate* nil)
  (run-forms (list (limited steps form))))

; Answers (:ok fingerprint expansion assumptions leaves-local-events).
(define-request :admit (form steps)
  (advance (lambda (world)
             (let* ((admitted (admit-form form steps))
                    (distrust (and admitted (unlisted-trust-since world))))
               (cond ((not admitted) '(:failed))
                     (distrust (list :distrusted distrust))
                     (t (list :ok
                              (fingerprint-since world)
                              (if (eq world (current-world)) form (last-expansion form))
                              (assumptions-since world)
                              (and (some #'access-event-tuple-local-p (events-since world)) t))))))))

(defun note-only-written (form)
  "The rest of the request is ACL2s's own code, in the expansions of forms that have been judged."
  (clrhash *written-symbols*)
  (note-written form))

; Repeats FORM by assuming one of the SHORTCUTS, or else, given STEPS, by proving it again.
(define-request :repeat (fingerprint shortcuts form &optional steps)
  (advance (lambda (world)
             (note-only-written form)
             (flet ((arrives (succeeded)
                      (or (and succeeded (equal (fingerprint-since world) fingerprint))
                          (progn (set-w! world *the-live-state*) nil))))
               (outcome (or (some (lambda (event) (arrives (assume-events (list event)))) shortcuts)
                            (and steps (arrives (admit-form form steps)))))))))

;;; Trying events out

(define-request :can-assume (events)
  (call-and-revert (lambda () (outcome (assume-events events)))))

; The position of the first of EVENTS that fails when local events are skipped, or nil.
(define-request :first-unexportable (events)
  (note-only-written nil)
  (call-and-revert
   (lambda () (list :ok (position-if-not (lambda (event) (assume-events (list event))) events)))))
