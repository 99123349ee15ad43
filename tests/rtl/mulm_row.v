// Sixteen multipliers on neighbouring factors, so that all 2^32 pairs take seconds to simulate.
module mulm_row (
    input  wire [ 11:0] group,
    input  wire [ 15:0] factor,
    output wire [255:0] products
);
  genvar i;
  generate
    for (i = 0; i < 16; i = i + 1) begin : multipliers
      idea_mulm mulm (.a({group, i[3:0]}), .b(factor), .product(products[16*i+:16]));
    end
  endgenerate
endmodule
