-- The controller of a canal lock, which must never have both of its gates open.
--
--   dve-check models/lock-gate.sml --ltl-file models/lock-gate.ltl --fair-when Level
--
-- Without that assumption the water may never arrive, and a boat may wait for ever.

program Lock;

input BoatAbove, BoatBelow, Level;  -- Level: the water is as high on both sides of the gate
output UpperOpen, LowerOpen, Fill, Drain;
internal WantsUp, WantsDown;

procedure wait(condition)
  while !condition do loop skip endloop
endproc

-- Remembers a boat until its gate opens.
procedure notice(boat, request, gate)
  loop
    wait(boat);
    raise(request);
    wait(gate);
    lower(request)
  endloop
endproc

procedure serve(valve, gate)
  raise(valve);
  wait(Level);
  parallel lower(valve) || raise(gate) endparallel;
  lower(gate)
endproc

parallel
  notice(BoatAbove, WantsDown, UpperOpen)
||
  notice(BoatBelow, WantsUp, LowerOpen)
||
  loop  -- The two sides take turns, so that neither starves.
    if WantsDown then serve(Fill, UpperOpen) endif;
    if WantsUp then serve(Drain, LowerOpen) endif
  endloop
endparallel

endprog
