// Both multipliers give a * b + c by the field's definition, for all elements a, b and c.
module properties (input clk, input [`BITS-1:0] a, b, c);
  wire [`BITS-1:0] general, lane;
  multipliers dut (.clk(clk), .rst(1'b0), .a(a), .b(b), .c(c), .general(general), .lane(lane));

  reg [2*`BITS:0] wanted;
  integer i;
  always @* begin
    assume (a < `ORDER && b < `ORDER && c < `ORDER);
    if (`POLY == 0) begin
      wanted = a * b + c;
      wanted = wanted % `ORDER;
    end else begin
      wanted = c;
      for (i = 0; i < `BITS; i = i + 1) if (b[i]) wanted = wanted ^ (a << i);
      for (i = `BITS - 2; i >= 0; i = i - 1) if (wanted[i+`BITS]) wanted = wanted ^ (`POLY << i);
    end
  end

  reg [7:0] age = 0;
  always @(posedge clk) begin
    age <= {age[6:0], 1'b1};
    if (age[`LATENCY]) begin
      assert (general == $past(wanted, `LATENCY));
      assert (lane == $past(wanted, `LATENCY + (`POLY != 0)));
    end
  end
endmodule
