from toolkit.actions.process import Process
from warehouses.pieces.models import Piece

pieces = Process(Piece)
